#ifndef ledg_ledg_h
#define ledg_ledg_h

// The whole public interface. Anything in the namespace ledg::internal may change.

#include <ledg/app/parameters.h>
#include <ledg/app/simulation.h>
#include <ledg/base/errors.h>
#include <ledg/base/version.h>

#endif
