/* What the grid's layout tells its drawing. */
#pragma once

#include "render/draw/text.h"
#include "render/week/week.h"

typedef struct {
  guint contract;
  guint worker;    /* the first of the row */
  guint n_workers; /* 0 in a contract's row */
} EchWeekRow;

struct EchWeekGrid {
  EchWorkforce *workforce;
  EchPlan *plan;
  const EchWorker *workers;
  guint n_workers;
  EchRosterScore *score;
  GArray *rows;         /* EchWeekRow */
  GArray *total_grades; /* guint: the grades that have a line among the totals */
};

#define ECH_WEEK_TOTAL_HEIGHT 22
#define ECH_WEEK_MARGIN 12
/* Besides the grades' lines: the sum of all jobs, and the key. */
#define ECH_WEEK_OTHER_TOTALS 2

/* Where the labels end and the days begin, and where the days end. */
double ech_week_days_start(double width);
double ech_week_days_end(double width);

/* The grade's name, set smaller or on two lines if it must be. Failing that, it is cut short where
 * a few letters fit, and is otherwise the grade's number. */
PangoLayout *ech_week_job_label_new(const EchWorkforce *workforce, guint job, double room);
