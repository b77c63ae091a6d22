# Draws the probe once for each job in res://jobs.json, and writes the linear pixels of all to res://probes.raw.
# A job has a material's file and a size. Its light is a sky, as a file of raw RGBA floats with its width, or else a
# lamp at PHI = 50. With "resave", the material is first saved by Godot and loaded again.
extends SceneTree

var viewport = Viewport.new()
var ball = MeshInstance.new()
var light = DirectionalLight.new()
var camera = Camera.new()
var output = File.new()
var skies = {}
var jobs
var frames = 0

func _init():
	jobs = parse_json(read("res://jobs.json").get_string_from_utf8())
	output.open("res://probes.raw", File.WRITE)

	viewport.own_world = true
	viewport.keep_3d_linear = true
	viewport.render_target_v_flip = true
	viewport.render_target_update_mode = Viewport.UPDATE_ALWAYS
	root.add_child(viewport)

	ball.mesh = exact_ball()
	viewport.add_child(ball)

	light.rotation_degrees = Vector3(0, 50, 0)
	viewport.add_child(light)

	camera.projection = Camera.PROJECTION_ORTHOGONAL
	camera.size = 2
	camera.far = 1000
	viewport.add_child(camera)
	set_up(jobs[0])

# Godot's own has normals and tangents of 8 bits.
func exact_ball():
	var sphere = SphereMesh.new()
	sphere.radial_segments = 256
	sphere.rings = 128
	var arrays = sphere.get_mesh_arrays()
	var tangents = PoolRealArray()
	for point in arrays[Mesh.ARRAY_VERTEX]:
		var around = Vector3.UP.cross(point).normalized()
		tangents.append_array([around.x, around.y, around.z, 1.0])
	arrays[Mesh.ARRAY_NORMAL] = arrays[Mesh.ARRAY_VERTEX]
	arrays[Mesh.ARRAY_TANGENT] = tangents
	var mesh = ArrayMesh.new()
	mesh.add_surface_from_arrays(Mesh.PRIMITIVE_TRIANGLES, arrays, [], 0)
	return mesh

func read(path):
	var file = File.new()
	file.open(path, File.READ)
	return file.get_buffer(file.get_len())

func set_up(job):
	viewport.size = Vector2(job.size, job.size)
	ball.material_override = load(job.material)
	if job.resave:
		ResourceSaver.save("res://again.tres", ball.material_override)
		ball.material_override = ResourceLoader.load("res://again.tres", "", true)

	light.visible = job.sky == null
	camera.environment = Environment.new()
	if job.sky == null:
		camera.translation = Vector3(0, 0, 5)
		camera.environment.background_mode = Environment.BG_COLOR
		camera.environment.ambient_light_energy = 0
	else:
		# Godot 3 reflects the sky toward the camera's position even when the camera is orthographic.
		camera.translation = Vector3(0, 0, 900)
		camera.environment.background_mode = Environment.BG_COLOR_SKY
		camera.environment.background_sky = sky_of(job)

		# Its panoramas have their middle along +Z.
		camera.environment.background_sky_rotation_degrees = Vector3(0, 180, 0)

func sky_of(job):
	if not skies.has(job.sky):
		var image = Image.new()
		image.create_from_data(job.skyWidth, job.skyWidth / 2, false, Image.FORMAT_RGBAF, read(job.sky))
		var texture = ImageTexture.new()
		texture.create_from_image(image)
		skies[job.sky] = PanoramaSky.new()
		skies[job.sky].radiance_size = job.radianceSize
		skies[job.sky].panorama = texture
	return skies[job.sky]

func _idle(_delta):
	frames += 1
	if frames < 4:
		return false
	var image = viewport.get_texture().get_data()
	image.convert(Image.FORMAT_RGBAF)
	output.store_buffer(image.get_data())
	jobs.pop_front()
	if jobs.empty():
		output.close()
		quit()
		return true
	frames = 0
	set_up(jobs[0])
	return false
