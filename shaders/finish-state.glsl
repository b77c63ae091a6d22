// A pixel's finish, which is set before any light. The coat and the flakes are as in coat.glsl and sparkle.glsl.
highp vec3 lustraFinishColor;
highp float lustraFinishRoughen;
highp vec4 lustraFinishCoat;
highp float lustraFinishSparkle;
highp vec4 lustraFinishFlakes;

// The coat's normal and the scene's vertical, in the same space as the normal.
highp vec3 lustraFinishNormal;
highp vec3 lustraFinishUp;
