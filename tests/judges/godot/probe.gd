# Draws the probe in res://godot3.tres under one light from PHI = 50, and writes its linear pixels to res://probe.raw.
extends SceneTree

var viewport = Viewport.new()
var frames = 0

func _init():
	viewport.size = Vector2(128, 128)
	viewport.own_world = true
	viewport.keep_3d_linear = true
	viewport.render_target_v_flip = true
	viewport.render_target_update_mode = Viewport.UPDATE_ALWAYS
	root.add_child(viewport)

	var ball = MeshInstance.new()
	ball.mesh = SphereMesh.new()
	ball.mesh.radial_segments = 256
	ball.mesh.rings = 128
	ball.material_override = load("res://godot3.tres")
	viewport.add_child(ball)

	var light = DirectionalLight.new()
	light.rotation_degrees = Vector3(0, 50, 0)
	viewport.add_child(light)

	var camera = Camera.new()
	camera.translation = Vector3(0, 0, 5)
	camera.projection = Camera.PROJECTION_ORTHOGONAL
	camera.size = 2
	camera.environment = Environment.new()
	camera.environment.background_mode = Environment.BG_COLOR
	camera.environment.ambient_light_energy = 0
	viewport.add_child(camera)

func _idle(_delta):
	frames += 1
	if frames < 4:
		return false
	var image = viewport.get_texture().get_data()
	image.convert(Image.FORMAT_RGBAF)
	var file = File.new()
	file.open("res://probe.raw", File.WRITE)
	file.store_buffer(image.get_data())
	file.close()
	quit()
	return true
