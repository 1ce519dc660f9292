#define LEDG_DIM 2
#include "operators/simd_instances.h"
