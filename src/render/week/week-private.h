/* What the grid's layout tells its drawing. */
#pragma once

#include "model/shifts.h"
#include "render/draw/text.h"
#include "render/week/week.h"

typedef struct {
  guint contract;
  guint worker;    /* the first of the row */
  guint n_workers; /* 0 in a contract's row */
} EchWeekRow;

#define ECH_EVERY_SHIFT (-1)

/* A line among the totals. */
typedef struct {
  guint grade; /* 0 for all */
  int shift;
} EchWeekTotal;

/* The rules that a worker's week breaks. */
typedef struct {
  guint8 wrong_shift, short_rest; /* a bit a day */
  guint8 overworked;
} EchWeekFaults;

struct EchWeekGrid {
  EchWorkforce *workforce;
  EchPlan *plan;
  const EchWorker *workers;
  guint n_workers;
  EchRosterScore *score;
  EchShiftScore *by_shift;
  EchWeekFaults *faults; /* by worker */
  GArray *rows;          /* EchWeekRow */
  GArray *totals;        /* EchWeekTotal */
};

#define ECH_WEEK_TOTAL_HEIGHT 22
#define ECH_WEEK_MARGIN 12
/* Besides those lines: the sum of all jobs, and the key. */
#define ECH_WEEK_OTHER_TOTALS 2

/* A line's workers on duty and jobs on one day. FALSE when any part of it is not staffed exactly.
 */
gboolean ech_week_grid_sum(const EchWeekGrid *grid, EchWeekTotal total, guint day, double *done,
                           double *needed);

/* The grade's name, set smaller or on two lines if it must be. Failing that, it is cut short where
 * a few letters fit, and is otherwise the grade's number. */
PangoLayout *ech_week_job_label_new(const EchWorkforce *workforce, guint job, double room);
