/* The jobs of a week and the staff who can be hired for them. */
#pragma once

#include <echelon/base.h>

G_BEGIN_DECLS

#define ECH_DAYS 7

/* Grades count from 1, the most qualified. */
typedef struct {
  const char *name;      /* may be empty */
  double jobs[ECH_DAYS]; /* Monday first; whole numbers, except in staffing rates */
} EchGrade;

/* One grade on one working pattern. */
typedef struct {
  guint grade;
  const char *pattern;
  guint days;
  double hours;
  double cost; /* a week */
} EchContract;

typedef struct EchWorkforce EchWorkforce;

EchWorkforce *ech_workforce_new(void);
EchWorkforce *ech_workforce_copy(const EchWorkforce *workforce);
EchWorkforce *ech_workforce_ref(const EchWorkforce *workforce);
void ech_workforce_unref(EchWorkforce *workforce);
gboolean ech_workforce_equal(const EchWorkforce *a, const EchWorkforce *b);

guint ech_workforce_get_n_grades(const EchWorkforce *workforce);
const EchGrade *ech_workforce_get_grade(const EchWorkforce *workforce, guint grade);
/* Copies the values. A grade past the last is added, with empty ones before it. */
void ech_workforce_set_grade(EchWorkforce *workforce, guint grade, const EchGrade *values);
/* Also removes the grade's contracts and renumbers the grades below it. */
void ech_workforce_remove_grade(EchWorkforce *workforce, guint grade);
/* The grade's name, or "Grade 2". */
char *ech_workforce_dup_grade_label(const EchWorkforce *workforce, guint grade);

guint ech_workforce_get_n_contracts(const EchWorkforce *workforce);
const EchContract *ech_workforce_get_contract(const EchWorkforce *workforce, guint index);
/* Copies the values. The index after the last adds a contract. */
void ech_workforce_set_contract(EchWorkforce *workforce, guint index, const EchContract *values);
void ech_workforce_remove_contract(EchWorkforce *workforce, guint index);

/* Shifts count from 0, in the order in which they start. A workforce that names none has one, the
 * whole day, which is shift 0 wherever a shift is asked for. With shifts, a grade's `jobs` are the
 * sums of its shifts', and a sum that ech_workforce_set_grade() changes goes to the first shift. */
#define ECH_MAX_SHIFTS 12

guint ech_workforce_get_n_shifts(const EchWorkforce *workforce);
/* Empty for the whole day. */
const char *ech_workforce_get_shift_name(const EchWorkforce *workforce, guint shift);
gboolean ech_workforce_is_night(const EchWorkforce *workforce, guint shift);
/* The index after the last adds a shift. The first to be added takes over the day's jobs. */
void ech_workforce_set_shift(EchWorkforce *workforce, guint shift, const char *name,
                             gboolean is_night);
/* With its jobs, and the contracts that keep to it alone. The only shift leaves its jobs to the
 * day. */
void ech_workforce_remove_shift(EchWorkforce *workforce, guint shift);
/* Exchanges two shifts' places in the day. */
void ech_workforce_swap_shifts(EchWorkforce *workforce, guint first, guint second);

double ech_workforce_get_jobs(const EchWorkforce *workforce, guint grade, guint shift, guint day);
void ech_workforce_set_jobs(EchWorkforce *workforce, guint grade, guint shift, guint day,
                            double jobs);
/* In staffing rates: the jobs that a site has every day, however few people it serves. */
guint ech_workforce_get_least_crew(const EchWorkforce *workforce, guint grade, guint shift);
void ech_workforce_set_least_crew(EchWorkforce *workforce, guint grade, guint shift, guint crew);

/* A bit for each shift that the contract keeps to; 0 for all. */
guint ech_workforce_get_contract_shifts(const EchWorkforce *workforce, guint index);
void ech_workforce_set_contract_shifts(EchWorkforce *workforce, guint index, guint shifts);
/* The most who can be hired on the contract; negative for any number. */
int ech_workforce_get_available(const EchWorkforce *workforce, guint index);
void ech_workforce_set_available(EchWorkforce *workforce, guint index, int most);

/* Translated; day 0 is Monday. */
const char *ech_day_name(guint day);
const char *ech_day_short_name(guint day);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(EchWorkforce, ech_workforce_unref)

G_END_DECLS
