if(CPACK_LEDG_NATIVE)
  message(FATAL_ERROR
    "This build needs this machine's processor, so it is not fit to be passed on. "
    "Run scripts/package, or configure with -DLEDG_NATIVE=OFF.")
endif()
