#define LEDG_DIM 1
#include "operators/simd_instances.h"
