// In the vertex shader's main(). Flakes stay where they are on the mesh at rest, and keep their size as it is scaled.
mat3 lustraScaling = mat3(modelMatrix);
#ifdef USE_INSTANCING
lustraScaling *= mat3(instanceMatrix);
#endif
#ifdef USE_BATCHING
lustraScaling *= mat3(batchingMatrix);
#endif
vLustraPlace = position * vec3(length(lustraScaling[0]), length(lustraScaling[1]), length(lustraScaling[2]));
