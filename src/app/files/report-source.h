/* The project as reports show it, for work on another thread. */
#pragma once

#include "app/window/window.h"

#include <echelon/report.h>
#include <echelon/roads.h>

typedef struct {
  EchProject *project; /* under the window's name */
  EchRoads *roads;     /* may be NULL */
  EchStreets streets;
  EchReportOptions options; /* as the preferences have them */
} EchReportSource;

EchReportSource ech_report_source_take(EchWindow *window);
/* Slow, by road: adds the streets, and the trips that the road costs stop short of. */
void ech_report_source_complete(EchReportSource *source);
void ech_report_source_clear(EchReportSource *source);
