/* The first few of many names, for a message. */
#pragma once

#include <glib.h>

/* Start from zeros. It borrows the names. */
typedef struct {
  const char *first[5];
  guint count;
} EchSample;

void ech_sample_add(EchSample *sample, const char *name);
/* “A”, “B” and others */
char *ech_sample_to_text(const EchSample *sample);
