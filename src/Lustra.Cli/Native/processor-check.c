// Runs before the .NET runtime, which would abort with a line that names no instructions and no remedy.
#include <stdio.h>
#include <unistd.h>

__attribute__((constructor(101))) static void check_processor(void)
{
    __builtin_cpu_init();
    if (!__builtin_cpu_supports("avx2") || !__builtin_cpu_supports("fma") || !__builtin_cpu_supports("bmi2"))
    {
        fputs("lustra: this executable needs a processor with AVX2, FMA and BMI2, and this one lacks them. "
              "Install Lustra as a .NET tool, which runs on any processor.\n", stderr);
        _exit(2);
    }
}
