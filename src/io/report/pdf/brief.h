/* A plan in three sentences, for those who read no further. */
#pragma once

#include "io/report/pdf/sections.h"

typedef struct {
  char *action, *gain, *cost;
} EchBrief;

EchBrief ech_brief_coverage(const EchPdf *pdf);
EchBrief ech_brief_supply(const EchPdf *pdf);
EchBrief ech_brief_roster(const EchPdf *pdf);

void ech_brief_clear(EchBrief *brief);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(EchBrief, ech_brief_clear)
