#define LEDG_DIM 3
#include "bending/simd_instances.h"
