#define LEDG_DIM 3
#include "operators/simd_instances.h"
