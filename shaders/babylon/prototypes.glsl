// Babylon's clustered lights call this before our definitions.
highp vec3 lustraDirect(highp vec3 toLight, highp float attenuation, highp vec3 color);
