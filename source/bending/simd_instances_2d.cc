#define LEDG_DIM 2
#include "bending/simd_instances.h"
