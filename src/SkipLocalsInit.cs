// Kernels keep scratch vectors on the stack and always write them before reading.
[module: SkipLocalsInit]
