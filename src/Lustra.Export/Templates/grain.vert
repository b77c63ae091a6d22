
// Either may be left unbound. Tangents are as glTF has them, and v points up the image.
in vec4 tangent;
in vec2 uv;
out vec4 viewTangent;
out vec2 mapUv;
