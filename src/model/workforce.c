#include <echelon/workforce.h>
#include <glib/gi18n-lib.h>

struct EchWorkforce {
  GArray *grades, *contracts;
  GStringChunk *text;
};

static void clear_workforce(gpointer data) {
  EchWorkforce *workforce = data;
  g_array_unref(workforce->grades);
  g_array_unref(workforce->contracts);
  g_string_chunk_free(workforce->text);
}

EchWorkforce *ech_workforce_new(void) {
  EchWorkforce *workforce = g_atomic_rc_box_new(EchWorkforce);
  workforce->grades = g_array_new(FALSE, FALSE, sizeof(EchGrade));
  workforce->contracts = g_array_new(FALSE, FALSE, sizeof(EchContract));
  workforce->text = g_string_chunk_new(256);
  return workforce;
}

EchWorkforce *ech_workforce_copy(const EchWorkforce *workforce) {
  EchWorkforce *copy = ech_workforce_new();
  for (guint grade = 1; grade <= workforce->grades->len; grade++)
    ech_workforce_set_grade(copy, grade, ech_workforce_get_grade(workforce, grade));
  for (guint i = 0; i < workforce->contracts->len; i++)
    ech_workforce_set_contract(copy, i, ech_workforce_get_contract(workforce, i));
  return copy;
}

EchWorkforce *ech_workforce_ref(const EchWorkforce *workforce) {
  return g_atomic_rc_box_acquire((EchWorkforce *)workforce);
}

void ech_workforce_unref(EchWorkforce *workforce) {
  g_atomic_rc_box_release_full(workforce, clear_workforce);
}

static gboolean grades_equal(const EchGrade *a, const EchGrade *b) {
  for (guint day = 0; day < ECH_DAYS; day++)
    if (a->jobs[day] != b->jobs[day])
      return FALSE;
  return g_str_equal(a->name, b->name);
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
    if (!grades_equal(ech_workforce_get_grade(a, grade), ech_workforce_get_grade(b, grade)))
      return FALSE;
  for (guint i = 0; i < a->contracts->len; i++)
    if (!contracts_equal(ech_workforce_get_contract(a, i), ech_workforce_get_contract(b, i)))
      return FALSE;
  return TRUE;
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
}

void ech_workforce_set_grade(EchWorkforce *workforce, guint grade, const EchGrade *values) {
  g_return_if_fail(grade >= 1);
  EchGrade kept = *values;
  kept.name = keep_text(workforce, kept.name);
  add_grades_up_to(workforce, grade);
  g_array_index(workforce->grades, EchGrade, grade - 1) = kept;
}

void ech_workforce_remove_grade(EchWorkforce *workforce, guint grade) {
  g_array_remove_index(workforce->grades, grade - 1);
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
}

void ech_workforce_remove_contract(EchWorkforce *workforce, guint index) {
  g_array_remove_index(workforce->contracts, index);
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
