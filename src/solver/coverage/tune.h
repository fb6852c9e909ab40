#pragma once
#include <stdio.h>
#include <stdlib.h>
#define T(name, d)                                                                                 \
  ({                                                                                               \
    static double v_;                                                                              \
    static int s_;                                                                                 \
    if (!s_) {                                                                                     \
      const char *e_ = getenv(#name);                                                              \
      v_ = e_ ? atof(e_) : (d);                                                                    \
      s_ = 1;                                                                                      \
    }                                                                                              \
    v_;                                                                                            \
  })
