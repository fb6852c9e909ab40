#include "model/shifts.h"

#include <glib/gi18n-lib.h>

/* What the public structs have no room for is kept beside them, at the same index. */
typedef struct {
  double jobs[ECH_MAX_SHIFTS][ECH_DAYS];
  guint least_crew[ECH_MAX_SHIFTS];
} Needs;

typedef struct {
  guint shifts;
  int available;
} Terms;

typedef struct {
  const char *name;
  gboolean is_night;
} Shift;

struct EchWorkforce {
  GArray *grades, *needs, *contracts, *terms;
  Shift shifts[ECH_MAX_SHIFTS];
  guint n_shifts;
  GStringChunk *text;
};

static Needs *needs_of(const EchWorkforce *workforce, guint grade) {
  g_assert(grade >= 1 && grade <= workforce->needs->len);
  return &g_array_index(workforce->needs, Needs, grade - 1);
}

static Terms *terms_of(const EchWorkforce *workforce, guint index) {
  g_assert(index < workforce->terms->len);
  return &g_array_index(workforce->terms, Terms, index);
}

static void clear_workforce(gpointer data) {
  EchWorkforce *workforce = data;
  g_array_unref(workforce->grades);
  g_array_unref(workforce->needs);
  g_array_unref(workforce->contracts);
  g_array_unref(workforce->terms);
  g_string_chunk_free(workforce->text);
}

EchWorkforce *ech_workforce_new(void) {
  EchWorkforce *workforce = g_atomic_rc_box_new0(EchWorkforce);
  workforce->grades = g_array_new(FALSE, FALSE, sizeof(EchGrade));
  workforce->needs = g_array_new(FALSE, TRUE, sizeof(Needs));
  workforce->contracts = g_array_new(FALSE, FALSE, sizeof(EchContract));
  workforce->terms = g_array_new(FALSE, FALSE, sizeof(Terms));
  workforce->text = g_string_chunk_new(256);
  return workforce;
}

EchWorkforce *ech_workforce_copy(const EchWorkforce *workforce) {
  EchWorkforce *copy = ech_workforce_new();
  for (guint shift = 0; shift < workforce->n_shifts; shift++)
    ech_workforce_set_shift(copy, shift, workforce->shifts[shift].name,
                            workforce->shifts[shift].is_night);
  for (guint grade = 1; grade <= workforce->grades->len; grade++) {
    ech_workforce_set_grade(copy, grade, ech_workforce_get_grade(workforce, grade));
    *needs_of(copy, grade) = *needs_of(workforce, grade);
  }
  for (guint i = 0; i < workforce->contracts->len; i++) {
    ech_workforce_set_contract(copy, i, ech_workforce_get_contract(workforce, i));
    *terms_of(copy, i) = *terms_of(workforce, i);
  }
  return copy;
}

EchWorkforce *ech_workforce_ref(const EchWorkforce *workforce) {
  return g_atomic_rc_box_acquire((EchWorkforce *)workforce);
}

void ech_workforce_unref(EchWorkforce *workforce) {
  g_atomic_rc_box_release_full(workforce, clear_workforce);
}

static gboolean needs_equal(const Needs *a, const Needs *b) {
  for (guint shift = 0; shift < ECH_MAX_SHIFTS; shift++)
    for (guint day = 0; day < ECH_DAYS; day++)
      if (a->jobs[shift][day] != b->jobs[shift][day])
        return FALSE;
  return memcmp(a->least_crew, b->least_crew, sizeof a->least_crew) == 0;
}

static gboolean shifts_equal(const EchWorkforce *a, const EchWorkforce *b) {
  for (guint shift = 0; shift < MIN(a->n_shifts, b->n_shifts); shift++)
    if (!g_str_equal(a->shifts[shift].name, b->shifts[shift].name) ||
        a->shifts[shift].is_night != b->shifts[shift].is_night)
      return FALSE;
  return a->n_shifts == b->n_shifts;
}

static gboolean contracts_equal(const EchContract *a, const EchContract *b) {
  return a->grade == b->grade && g_str_equal(a->pattern, b->pattern) && a->days == b->days &&
         a->hours == b->hours && a->cost == b->cost;
}

gboolean ech_workforce_equal(const EchWorkforce *a, const EchWorkforce *b) {
  if (a == b)
    return TRUE;
  if (!a || !b || a->grades->len != b->grades->len || a->contracts->len != b->contracts->len)
    return FALSE;
  for (guint grade = 1; grade <= a->grades->len; grade++)
    if (!g_str_equal(ech_workforce_get_grade(a, grade)->name,
                     ech_workforce_get_grade(b, grade)->name) ||
        !needs_equal(needs_of(a, grade), needs_of(b, grade)))
      return FALSE;
  for (guint i = 0; i < a->contracts->len; i++)
    if (!contracts_equal(ech_workforce_get_contract(a, i), ech_workforce_get_contract(b, i)) ||
        memcmp(terms_of(a, i), terms_of(b, i), sizeof(Terms)) != 0)
      return FALSE;
  return shifts_equal(a, b);
}

guint ech_workforce_get_n_grades(const EchWorkforce *workforce) { return workforce->grades->len; }

const EchGrade *ech_workforce_get_grade(const EchWorkforce *workforce, guint grade) {
  g_assert(grade >= 1 && grade <= workforce->grades->len);
  return &g_array_index(workforce->grades, EchGrade, grade - 1);
}

static const char *keep_text(EchWorkforce *workforce, const char *text) {
  return g_string_chunk_insert_const(workforce->text, text ? text : "");
}

static void add_grades_up_to(EchWorkforce *workforce, guint grade) {
  EchGrade empty = {.name = ""};
  while (workforce->grades->len < grade)
    g_array_append_val(workforce->grades, empty);
  g_array_set_size(workforce->needs, workforce->grades->len);
}

void ech_workforce_set_grade(EchWorkforce *workforce, guint grade, const EchGrade *values) {
  g_return_if_fail(grade >= 1);
  EchGrade kept = *values;
  kept.name = keep_text(workforce, kept.name);
  add_grades_up_to(workforce, grade);
  for (guint day = 0; day < ECH_DAYS; day++)
    if (kept.jobs[day] != ech_workforce_get_grade(workforce, grade)->jobs[day])
      for (guint shift = 0; shift < ECH_MAX_SHIFTS; shift++)
        needs_of(workforce, grade)->jobs[shift][day] = shift == 0 ? kept.jobs[day] : 0;
  g_array_index(workforce->grades, EchGrade, grade - 1) = kept;
}

void ech_workforce_remove_grade(EchWorkforce *workforce, guint grade) {
  g_array_remove_index(workforce->grades, grade - 1);
  g_array_remove_index(workforce->needs, grade - 1);
  for (guint i = workforce->contracts->len; i-- > 0;) {
    EchContract *contract = &g_array_index(workforce->contracts, EchContract, i);
    if (contract->grade == grade)
      ech_workforce_remove_contract(workforce, i);
    else if (contract->grade > grade)
      contract->grade--;
  }
}

char *ech_workforce_dup_grade_label(const EchWorkforce *workforce, guint grade) {
  if (grade >= 1 && grade <= workforce->grades->len &&
      *ech_workforce_get_grade(workforce, grade)->name)
    return g_strdup(ech_workforce_get_grade(workforce, grade)->name);
  return g_strdup_printf(_("Grade %u"), grade);
}

guint ech_workforce_get_n_contracts(const EchWorkforce *workforce) {
  return workforce->contracts->len;
}

const EchContract *ech_workforce_get_contract(const EchWorkforce *workforce, guint index) {
  g_assert(index < workforce->contracts->len);
  return &g_array_index(workforce->contracts, EchContract, index);
}

void ech_workforce_set_contract(EchWorkforce *workforce, guint index, const EchContract *values) {
  g_return_if_fail(index <= workforce->contracts->len && values->grade >= 1);
  EchContract kept = *values;
  kept.pattern = keep_text(workforce, kept.pattern);
  add_grades_up_to(workforce, kept.grade);
  g_array_set_size(workforce->contracts, MAX(workforce->contracts->len, index + 1));
  g_array_index(workforce->contracts, EchContract, index) = kept;
  if (index == workforce->terms->len)
    g_array_append_vals(workforce->terms, &(Terms){.available = -1}, 1);
}

void ech_workforce_remove_contract(EchWorkforce *workforce, guint index) {
  g_array_remove_index(workforce->contracts, index);
  g_array_remove_index(workforce->terms, index);
}

guint ech_workforce_get_contract_shifts(const EchWorkforce *workforce, guint index) {
  return terms_of(workforce, index)->shifts;
}

void ech_workforce_set_contract_shifts(EchWorkforce *workforce, guint index, guint shifts) {
  terms_of(workforce, index)->shifts = shifts & ((1U << workforce->n_shifts) - 1);
}

int ech_workforce_get_available(const EchWorkforce *workforce, guint index) {
  return terms_of(workforce, index)->available;
}

void ech_workforce_set_available(EchWorkforce *workforce, guint index, int most) {
  terms_of(workforce, index)->available = MAX(most, -1);
}

guint ech_workforce_get_n_shifts(const EchWorkforce *workforce) { return workforce->n_shifts; }

const char *ech_workforce_get_shift_name(const EchWorkforce *workforce, guint shift) {
  return shift < workforce->n_shifts ? workforce->shifts[shift].name : "";
}

gboolean ech_workforce_is_night(const EchWorkforce *workforce, guint shift) {
  return shift < workforce->n_shifts && workforce->shifts[shift].is_night;
}

void ech_workforce_set_shift(EchWorkforce *workforce, guint shift, const char *name,
                             gboolean is_night) {
  g_return_if_fail(shift <= workforce->n_shifts && shift < ECH_MAX_SHIFTS);
  workforce->shifts[shift] = (Shift){keep_text(workforce, name), is_night != FALSE};
  workforce->n_shifts = MAX(workforce->n_shifts, shift + 1);
}

static guint swap_bits(guint bits, guint first, guint second) {
  guint differ = ((bits >> first) ^ (bits >> second)) & 1;
  return bits ^ (differ << first) ^ (differ << second);
}

void ech_workforce_swap_shifts(EchWorkforce *workforce, guint first, guint second) {
  g_return_if_fail(first < workforce->n_shifts && second < workforce->n_shifts);
  Shift shift = workforce->shifts[first];
  workforce->shifts[first] = workforce->shifts[second];
  workforce->shifts[second] = shift;
  for (guint grade = 1; grade <= workforce->grades->len; grade++) {
    Needs *needs = needs_of(workforce, grade), before = *needs;
    memcpy(needs->jobs[first], before.jobs[second], sizeof *needs->jobs);
    memcpy(needs->jobs[second], before.jobs[first], sizeof *needs->jobs);
    needs->least_crew[first] = before.least_crew[second];
    needs->least_crew[second] = before.least_crew[first];
  }
  for (guint i = 0; i < workforce->terms->len; i++)
    terms_of(workforce, i)->shifts = swap_bits(terms_of(workforce, i)->shifts, first, second);
}

void ech_workforce_remove_shift(EchWorkforce *workforce, guint shift) {
  g_return_if_fail(shift < workforce->n_shifts);
  for (; shift + 1 < workforce->n_shifts; shift++)
    ech_workforce_swap_shifts(workforce, shift, shift + 1);
  for (guint grade = 1; shift > 0 && grade <= workforce->grades->len; grade++) {
    for (guint day = 0; day < ECH_DAYS; day++)
      ech_workforce_set_jobs(workforce, grade, shift, day, 0);
    ech_workforce_set_least_crew(workforce, grade, shift, 0);
  }
  workforce->n_shifts--;
  for (guint i = workforce->terms->len; i-- > 0;)
    if (shift > 0 && terms_of(workforce, i)->shifts == 1U << shift)
      ech_workforce_remove_contract(workforce, i);
    else
      terms_of(workforce, i)->shifts &= ~(1U << shift);
}

double ech_workforce_get_jobs(const EchWorkforce *workforce, guint grade, guint shift, guint day) {
  g_assert(shift < ECH_MAX_SHIFTS && day < ECH_DAYS);
  return needs_of(workforce, grade)->jobs[shift][day];
}

void ech_workforce_set_jobs(EchWorkforce *workforce, guint grade, guint shift, guint day,
                            double jobs) {
  g_return_if_fail(grade >= 1 && shift < ech_workforce_count_periods(workforce) && day < ECH_DAYS);
  add_grades_up_to(workforce, grade);
  Needs *needs = needs_of(workforce, grade);
  needs->jobs[shift][day] = jobs;
  double sum = 0;
  for (guint other = 0; other < ECH_MAX_SHIFTS; other++)
    sum += needs->jobs[other][day];
  g_array_index(workforce->grades, EchGrade, grade - 1).jobs[day] = sum;
}

guint ech_workforce_get_least_crew(const EchWorkforce *workforce, guint grade, guint shift) {
  g_assert(shift < ECH_MAX_SHIFTS);
  return needs_of(workforce, grade)->least_crew[shift];
}

void ech_workforce_set_least_crew(EchWorkforce *workforce, guint grade, guint shift, guint crew) {
  g_return_if_fail(shift < ech_workforce_count_periods(workforce));
  needs_of(workforce, grade)->least_crew[shift] = crew;
}

const char *ech_day_name(guint day) {
  static const char *const names[ECH_DAYS] = {N_("Monday"),   N_("Tuesday"), N_("Wednesday"),
                                              N_("Thursday"), N_("Friday"),  N_("Saturday"),
                                              N_("Sunday")};
  return _(names[day]);
}

const char *ech_day_short_name(guint day) {
  static const char *const names[ECH_DAYS] = {N_("Mon"), N_("Tue"), N_("Wed"), N_("Thu"),
                                              N_("Fri"), N_("Sat"), N_("Sun")};
  return _(names[day]);
}
