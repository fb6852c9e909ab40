#include "wording/notes.h"

#include "base/numbers.h"
#include "model/kinds/kinds.h"
#include "wording/capacity.h"
#include "wording/describe.h"
#include "wording/first-names.h"
#include "wording/plurals.h"

#include <glib/gi18n-lib.h>
#include <math.h>

static const struct {
  const char *id, *one_row, *rows;
  gboolean is_about_places;
} subjects[ECH_N_NOTE_SUBJECTS] = {
    [ECH_ABOUT_DEMAND] = {"demand", NN_("%s row of the demand", "%s rows of the demand"), TRUE},
    [ECH_ABOUT_SITES] = {"sites", NN_("%s row of the sites", "%s rows of the sites"), TRUE},
    [ECH_ABOUT_JOBS] = {"jobs", NN_("%s row of the jobs", "%s rows of the jobs"), FALSE},
    [ECH_ABOUT_STAFF] = {"staff", NN_("%s row of the staff", "%s rows of the staff"), FALSE},
    [ECH_ABOUT_COSTS] = {"costs", NN_("%s row of the travel costs", "%s rows of the travel costs"),
                         TRUE},
};

const char *ech_note_subject_get_id(EchNoteSubject subject) { return subjects[subject].id; }

const char *ech_note_kind_get_id(EchNoteKind kind) {
  return kind == ECH_NOTE_SKIPPED ? "skipped" : "doubt";
}

static int compare_notes(gconstpointer first, gconstpointer second) {
  const EchDataNote *a = *(const EchDataNote *const *)first;
  const EchDataNote *b = *(const EchDataNote *const *)second;
  if (a->kind != b->kind)
    return a->kind == ECH_NOTE_SKIPPED ? -1 : 1;
  if (a->subject != b->subject)
    return (int)a->subject - (int)b->subject;
  return ech_compare_numbers(fmax(b->weight, 0), fmax(a->weight, 0));
}

GPtrArray *ech_list_notes(const EchProblem *problem) {
  guint count, n_skipped = 0;
  const EchDataNote *notes = ech_data_notes_get(ech_problem_get_notes(problem), &count);
  GPtrArray *listed = g_ptr_array_new_with_free_func(g_free);
  for (guint i = 0; i < count; i++)
    if (subjects[notes[i].subject].is_about_places == ech_problem_has_places(problem)) {
      g_ptr_array_add(listed, g_memdup2(&notes[i], sizeof *notes));
      n_skipped += notes[i].kind == ECH_NOTE_SKIPPED;
    }
  g_ptr_array_sort(listed, compare_notes);
  /* This one follows the rules, so it is not stored. */
  EchDataNote unused = {
      ECH_ABOUT_SITES, ECH_NOTE_DOUBT, "", 0, "", NAN, ech_explain_unused_capacities(problem)};
  if (unused.text)
    g_ptr_array_insert(listed, (int)n_skipped, g_memdup2(&unused, sizeof unused));
  return listed;
}

static char *describe_weight(const EchProblem *problem, double weight, gboolean is_all) {
  if (ech_problem_has_chains(problem)) {
    g_autofree char *amount = ech_format_amount(weight);
    return g_strdup_printf(
        is_all ? _("That is a demand of %s.") : _("That is a demand of at least %s."), amount);
  }
  g_autofree char *people = ech_describe_people(problem, weight);
  return g_strdup_printf(is_all ? _("That is %s.") : _("That is at least %s."), people);
}

static void append_skipped(GString *text, const EchProblem *problem, const GPtrArray *notes,
                           EchNoteSubject subject) {
  EchFirstNames names = {0};
  guint count = 0, n_weighed = 0;
  double weight = 0;
  for (guint i = 0; i < notes->len; i++) {
    const EchDataNote *note = notes->pdata[i];
    if (note->kind != ECH_NOTE_SKIPPED || note->subject != subject)
      continue;
    count++;
    n_weighed += note->weight >= 0;
    weight += fmax(note->weight, 0);
    if (*note->label)
      ech_first_names_add(&names, note->label);
  }
  if (count == 0)
    return;
  g_autofree char *number = ech_format_amount(count), *first = ech_first_names_to_text(&names);
  g_autoptr(GString) rows = g_string_new(NULL);
  g_string_printf(
      rows, g_dngettext(GETTEXT_PACKAGE, subjects[subject].one_row, subjects[subject].rows, count),
      number);
  if (names.count > 0)
    g_string_append_printf(rows, " (%s)", first);
  g_string_append(text, text->len > 0 ? " " : "");
  g_string_append_printf(text, _("The figures leave out %s."), rows->str);
  if (subject == ECH_ABOUT_DEMAND && weight > 0 && !ech_counts_places(problem)) {
    g_autofree char *people = describe_weight(problem, weight, n_weighed == count);
    g_string_append_printf(text, " %s", people);
  }
}

char *ech_describe_skipped(const EchProblem *problem) {
  g_autoptr(GPtrArray) notes = ech_list_notes(problem);
  g_autoptr(GString) text = g_string_new(NULL);
  for (EchNoteSubject subject = 0; subject < ECH_N_NOTE_SUBJECTS; subject++)
    append_skipped(text, problem, notes, subject);
  return text->len > 0 ? g_strdup(text->str) : NULL;
}

char *ech_describe_doubts(const EchProblem *problem) {
  g_autoptr(GPtrArray) notes = ech_list_notes(problem);
  for (guint i = 0; i < notes->len; i++) {
    if (((const EchDataNote *)notes->pdata[i])->kind != ECH_NOTE_DOUBT)
      continue;
    g_autofree char *first = ech_describe_note(notes->pdata[i]);
    guint more = notes->len - i - 1;
    return more == 0 ? g_steal_pointer(&first)
                     : g_strdup_printf(g_dngettext(GETTEXT_PACKAGE, "%s (and %u more note)",
                                                   "%s (and %u more notes)", more),
                                       first, more);
  }
  return NULL;
}

char *ech_describe_note_origin(const EchDataNote *note) {
  if (note->line == 0)
    return g_strdup(note->file);
  return *note->file ? g_strdup_printf(_("%s, line %u"), note->file, note->line)
                     : g_strdup_printf(_("Line %u"), note->line);
}

char *ech_describe_note(const EchDataNote *note) {
  GString *text = g_string_new(NULL);
  g_autofree char *origin = ech_describe_note_origin(note);
  if (*origin)
    g_string_append_printf(text, "%s: ", origin);
  if (*note->label)
    g_string_append_printf(text, "“%s”: ", note->label);
  return g_string_free(g_string_append(text, note->text), FALSE);
}
