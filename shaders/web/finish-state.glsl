// A pixel's finish, which the host sets before any light. The coat and the flakes are as in coat.glsl and sparkle.glsl.
vec3 lustraFinishColor;
float lustraFinishRoughen;
vec4 lustraFinishCoat;
float lustraFinishSparkle;
vec4 lustraFinishFlakes;

// The coat's normal and the scene's vertical. The host turns them along with the normal, as it does for a sky.
vec3 lustraFinishNormal;
vec3 lustraFinishUp;
