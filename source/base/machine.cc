#include "base/machine.h"

#include <dlfcn.h>
#include <sys/mman.h>
#include <unistd.h>

#ifdef __GLIBC__
#  include <malloc.h>
#endif

#include <cstdlib>

namespace ledg::internal
{

  void
  use_one_blas_thread()
  {
    if (void *set_threads = dlsym(RTLD_DEFAULT, "openblas_set_num_threads"))
      reinterpret_cast<void (*)(int)>(set_threads)(1);
  }

  void
  keep_heap()
  {
#if defined(__GLIBC__) && defined(MADV_HUGEPAGE)
    // Blocks beyond the largest threshold still come and go by themselves.
    constexpr int megabyte = 1 << 20;
    mallopt(M_MMAP_THRESHOLD, 32 * megabyte);
    mallopt(M_TRIM_THRESHOLD, 1024 * megabyte);
    mallopt(M_TOP_PAD, 512 * megabyte);

    // This makes the heap grow, by address space alone.
    auto *const start    = static_cast<char *>(sbrk(0));
    void *volatile block = std::malloc(31 * megabyte);
    madvise(start, static_cast<char *>(sbrk(0)) - start, MADV_HUGEPAGE);
    std::free(block);
    mallopt(M_TOP_PAD, megabyte);
#endif
  }
} // namespace ledg::internal
