/* Turns rows into jobs by grade, day and shift. */
#include "io/table/workforce/grades.h"
#include "io/table/workforce/layout.h"
#include "io/table/workforce/times.h"
#include "model/shifts.h"

#include <glib/gi18n-lib.h>
#include <string.h>

/* What a row says about its counts. A merged cell is empty below its first row, so a label lasts
 * until the next; a heading between the rows counts as one too. */
typedef struct {
  char *grade, *shift, *day;
} Labels;

typedef struct {
  const EchJobsLayout *layout;
  Labels labels;
  guint (*lines)[ECH_MAX_SHIFTS][ECH_DAYS]; /* by grade: where each count was read */
  int starts[ECH_MAX_SHIFTS];               /* in minutes, or -1 */
  guint first_gap;                          /* the line of the first empty count */
  guint days_met;
  gboolean ranked_by_order;
} Pass;

static void keep_label(char **label, const char *cell, gboolean lasts) {
  if (*cell || !lasts) {
    g_free(*label);
    *label = g_strdup(cell);
  }
}

/* "Night shift" over some grades' rows, or "Nurses" over some shifts' rows. */
static void read_heading(const EchReading *reading, Pass *pass, const EchRow *row) {
  const char *text = ech_row_first_filled(row);
  if (ech_row_count_filled(row) != 1)
    return;
  if (ech_is_shift_name(text))
    keep_label(&pass->labels.shift, text, TRUE);
  else if (reading->columns[ECH_FIELD_SHIFT] >= 0)
    keep_label(&pass->labels.grade, text, TRUE);
}

/* FALSE for a row that holds no jobs. */
static gboolean read_labels(EchReading *reading, Pass *pass, const EchRow *row) {
  if (ech_reading_skip_annotation(reading, row)) {
    read_heading(reading, pass, row);
    return FALSE;
  }
  const char *grade = ech_reading_get_cell(reading, row, ECH_FIELD_GRADE);
  const char *shift = ech_reading_get_cell(reading, row, ECH_FIELD_SHIFT);
  const char *day = ech_reading_get_cell(reading, row, ECH_FIELD_DAY);
  for (const char *const *cell = (const char *[]){grade, shift, day, NULL}; *cell; cell++)
    if (ech_match_terms(*cell).of[ECH_TERM_TOTAL] == ECH_MATCH_WHOLE && !g_ascii_isdigit(**cell)) {
      ech_reading_skip(reading, row, _("A row of totals"));
      return FALSE;
    }
  g_autofree char *bare_grade = NULL, *own_shift = NULL;
  if (pass->layout->grades_name_shifts && *grade) {
    own_shift = ech_extract_shift(grade, &bare_grade);
    shift = own_shift ? own_shift : C_("shift", "Day");
    grade = bare_grade;
  }
  keep_label(&pass->labels.grade, grade, *shift || *day || reading->columns[ECH_FIELD_GRADE] < 0);
  keep_label(&pass->labels.shift, shift, TRUE);
  keep_label(&pass->labels.day, day, *shift || *grade);
  return TRUE;
}

static gboolean find_shift(EchReading *reading, Pass *pass, const EchRow *row, const char *name,
                           guint *shift) {
  EchWorkforce *workforce = reading->import->workforce;
  guint n_shifts = ech_workforce_get_n_shifts(workforce);
  int column = reading->columns[ECH_FIELD_SHIFT];
  if (!*name && (n_shifts > 0 || column >= 0))
    return ech_reading_reject(reading, row, column, _("The shift is missing."));
  if (*name && n_shifts == 0 && pass->days_met != 0) {
    ech_workforce_set_shift(workforce, n_shifts++, C_("shift", "Day"), FALSE);
    pass->starts[0] = ech_shift_guess_start("day");
  }
  int known = *name ? ech_workforce_find_shift(workforce, name) : 0;
  *shift = known >= 0 ? (guint)known : n_shifts;
  if (known >= 0)
    return TRUE;
  if (n_shifts == ECH_MAX_SHIFTS)
    return ech_reading_reject(reading, row, column, _("There are more than %d shifts."),
                              ECH_MAX_SHIFTS);
  int start = ech_parse_start(ech_row_get(row, pass->layout->start_column));
  pass->starts[*shift] = start >= 0 ? start : ech_shift_guess_start(name);
  ech_workforce_set_shift(workforce, *shift, name, ech_shift_is_night(name, pass->starts[*shift]));
  return TRUE;
}

/* A day has several columns, or none of its own, so its field is lent this one. */
static gboolean read_count(EchReading *reading, Pass *pass, const EchRow *row,
                           const EchCountColumn *count, double *jobs) {
  *jobs = 0;
  if (ech_is_missing_value(ech_row_get(row, (int)count->column))) {
    pass->first_gap = pass->first_gap ? pass->first_gap : row->line;
    return TRUE;
  }
  EchField field = ECH_FIELD_MONDAY + (count->days ? __builtin_ctz(count->days) : 0);
  int own = reading->columns[field];
  reading->columns[field] = (int)count->column;
  gboolean valid = ech_reading_get_count(reading, row, field, jobs);
  reading->columns[field] = own;
  return valid;
}

static gboolean find_grade(EchReading *reading, Pass *pass, const EchRow *row,
                           const EchCountColumn *count, guint *grade) {
  EchWorkforce *workforce = reading->import->workforce;
  int column = count->grade ? (int)count->column : reading->columns[ECH_FIELD_GRADE];
  const char *text = count->grade && *count->grade ? count->grade : pass->labels.grade, *name = "";
  *grade = 1;
  if ((*text || (column >= 0 && !count->grade)) &&
      !ech_reading_get_grade(reading, row, column, text, FALSE, grade, &name))
    return FALSE;
  if (*grade > ech_workforce_get_n_grades(workforce))
    ech_workforce_set_grade(workforce, *grade, &(EchGrade){name});
  pass->ranked_by_order |= *name != '\0';
  return TRUE;
}

static gboolean store_count(EchReading *reading, Pass *pass, const EchRow *row,
                            const EchCountColumn *count, const char *shift_name, guint days,
                            double jobs, double crew) {
  EchWorkforce *workforce = reading->import->workforce;
  guint grade = 0, shift = 0;
  if (!find_grade(reading, pass, row, count, &grade) ||
      !find_shift(reading, pass, row, count->shift ? count->shift : shift_name, &shift))
    return FALSE;

  for (guint day = 0; day < ECH_DAYS; day++) {
    guint *line = &pass->lines[grade][shift][day];
    if (!(days >> day & 1))
      continue;
    if (*line)
      return ech_reading_reject(reading, row, reading->columns[ECH_FIELD_GRADE],
                                *shift_name || *pass->labels.day
                                    ? _("The same grade, day and shift are on line %u.")
                                    : _("The grade is repeated from line %u."),
                                *line);
    *line = row->line;
    ech_workforce_set_jobs(workforce, grade, shift, day, jobs);
  }
  pass->days_met |= days;
  if (crew > ech_workforce_get_least_crew(workforce, grade, shift))
    ech_workforce_set_least_crew(workforce, grade, shift, (guint)crew);
  return TRUE;
}

static void read_row(EchReading *reading, const EchRow *row, gpointer data) {
  Pass *pass = data;
  const GArray *counts = pass->layout->counts;
  if (!read_labels(reading, pass, row))
    return;
  g_autofree char *beside_day = NULL;
  guint days = ech_parse_days(pass->layout->week, pass->labels.day, &beside_day);
  if (days == 0 && reading->columns[ECH_FIELD_DAY] >= 0) {
    g_autofree char *quoted = ech_quote_cell(pass->labels.day);
    ech_reading_reject(reading, row, reading->columns[ECH_FIELD_DAY],
                       _("“%s” is not a day of the week."), quoted);
    return;
  }
  /* All are read first, so that a bad one leaves out the whole row. */
  g_autofree double *jobs = g_new(double, counts->len);
  for (guint i = 0; i < counts->len; i++)
    if (!read_count(reading, pass, row, &g_array_index(counts, EchCountColumn, i), &jobs[i]))
      return;
  double crew = 0;
  if (!ech_is_missing_value(ech_reading_get_cell(reading, row, ECH_FIELD_LEAST_CREW)) &&
      !ech_reading_get_count(reading, row, ECH_FIELD_LEAST_CREW, &crew))
    return;
  gboolean day_has_shift =
      reading->columns[ECH_FIELD_SHIFT] < 0 && ech_shift_guess_start(beside_day) >= 0;
  for (guint i = 0; i < counts->len; i++) {
    const EchCountColumn *count = &g_array_index(counts, EchCountColumn, i);
    if (!store_count(reading, pass, row, count, day_has_shift ? beside_day : pass->labels.shift,
                     pass->layout->is_daily ? ECH_EVERY_DAY : days | count->days, jobs[i], crew))
      return;
  }
}

/* Shifts whose start is not known keep their places in the list. */
static void rank_shifts(EchReading *reading, Pass *pass) {
  EchWorkforce *workforce = reading->import->workforce;
  guint n_shifts = ech_workforce_get_n_shifts(workforce);
  gboolean all_known = TRUE;
  g_autoptr(GString) order = g_string_new(NULL);
  for (guint shift = 0; shift < n_shifts; shift++) {
    for (guint later = shift + 1; later < n_shifts; later++) {
      int start = pass->starts[later];
      if (start < 0 || start >= pass->starts[shift])
        continue;
      pass->starts[later] = pass->starts[shift];
      pass->starts[shift] = start;
      ech_workforce_swap_shifts(workforce, shift, later);
    }
    all_known &= pass->starts[shift] >= 0;
    g_string_append_printf(order, shift > 0 ? ", “%s”" : "“%s”",
                           ech_workforce_get_shift_name(workforce, shift));
  }
  if (n_shifts > 1 && !all_known)
    ech_reading_note(reading,
                     _("The shifts were taken to start in this order: %s. Add their hours, as in "
                       "“A 07:00”, to settle it."),
                     order->str);
}

static void note_days(EchReading *reading, const Pass *pass) {
  g_autoptr(GString) missing = g_string_new(NULL);
  for (guint day = 0; day < ECH_DAYS; day++)
    if (!(pass->days_met >> day & 1))
      g_string_append_printf(missing, missing->len > 0 ? ", %s" : "%s", ech_day_name(day));
  if (missing->len > 0 && pass->days_met != 0)
    ech_reading_note(reading, _("Days that the table leaves out have no jobs: %s."), missing->str);
  if (pass->layout->is_daily)
    ech_reading_note(reading, _("The table names no days, so every day has these jobs."));
  if (pass->first_gap)
    ech_reading_note(reading, _("An empty day counts as no jobs (from line %u)."), pass->first_gap);
}

/* The new jobs set the order of the grades, so a contract follows its grade's name. Where they have
 * only numbers, "Band 6" is number 6. */
static guint follow_grade(EchWorkforce *workforce, const EchWorkforce *old, guint grade) {
  const char *name = ech_workforce_get_grade(old, grade)->name, *space = strrchr(name, ' ');
  guint n_grades = ech_workforce_get_n_grades(workforce),
        named = ech_workforce_find_grade(workforce, name);
  guint64 number = 0;
  if (named || (*name && *ech_workforce_get_grade(workforce, 1)->name))
    grade = named ? named : n_grades + 1;
  else if (space && g_ascii_string_to_unsigned(space + 1, 10, 1, n_grades, &number, NULL))
    grade = (guint)number;
  if (grade > n_grades)
    ech_workforce_set_grade(workforce, grade, &(EchGrade){name});
  return grade;
}

static void carry_contracts(EchReading *reading, const EchWorkforce *old) {
  EchWorkforce *workforce = reading->import->workforce;
  for (guint i = 0; i < ech_workforce_get_n_contracts(old); i++) {
    EchContract contract = *ech_workforce_get_contract(old, i);
    guint kept_to = ech_workforce_get_contract_shifts(old, i), shifts = 0;
    for (guint shift = 0; shift < ech_workforce_get_n_shifts(old); shift++)
      if (kept_to >> shift & 1)
        shifts |= ech_workforce_match_shifts(workforce, ech_workforce_get_shift_name(old, shift));
    if (kept_to != 0 && shifts == 0) {
      g_autofree char *label = ech_contract_dup_label(old, i);
      ech_reading_note(reading,
                       _("“%s” kept to shifts that these jobs do not have, and may now work any."),
                       label);
    }
    contract.grade = follow_grade(workforce, old, contract.grade);
    ech_workforce_set_contract(workforce, i, &contract);
    ech_workforce_set_contract_shifts(workforce, i, shifts);
    ech_workforce_set_available(workforce, i, ech_workforce_get_available(old, i));
  }
}

gboolean ech_reading_read_jobs(EchReading *reading, GError **error) {
  g_autoptr(EchJobsLayout) layout = ech_jobs_layout_new(reading);
  Pass pass = {layout,
               {g_strdup(""), g_strdup(""), g_strdup("")},
               g_malloc0_n(ECH_MAX_TABLE_GRADES + 1, sizeof *pass.lines)};
  gboolean was_read = ech_reading_visit_rows(reading, read_row, &pass, error);
  g_free(pass.labels.grade);
  g_free(pass.labels.shift);
  g_free(pass.labels.day);
  g_free(pass.lines);
  if (!was_read)
    return FALSE;
  rank_shifts(reading, &pass);
  note_days(reading, &pass);
  if (pass.ranked_by_order)
    ech_reading_note(reading, _("The grades were ranked as listed, the most qualified first."));
  if (reading->options->workforce && ech_workforce_get_n_grades(reading->import->workforce) > 0) {
    carry_contracts(reading, reading->options->workforce);
    ech_reading_check_ranks(reading);
  }
  return TRUE;
}
