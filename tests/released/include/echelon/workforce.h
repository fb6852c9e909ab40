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

/* Translated; day 0 is Monday. */
const char *ech_day_name(guint day);
const char *ech_day_short_name(guint day);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(EchWorkforce, ech_workforce_unref)

G_END_DECLS
