// At the end of main(). A mesh without tangents passes its coordinates instead.
#if defined(TANGENT)
vLustraTangent = vec4(mat3(finalWorld) * tangentUpdated.xyz, tangentUpdated.w * sign(determinant(mat3(finalWorld))));
#elif defined(UV1)
vLustraTangent = vec4(uvUpdated, 0.0, 0.0);
#endif
