#include "edit/cost-notes.h"

#include "model/data-notes.h"

#include <math.h>

void ech_problem_set_cost_notes(EchProblem *problem, const GPtrArray *sentences) {
  const EchCostTable *table = ech_problem_get_costs(problem);
  const char *path = table ? ech_cost_table_get_origin(table)->path : NULL;
  g_autofree char *file = path ? g_filename_display_basename(path) : NULL;
  g_autoptr(EchDataNotes) notes =
      ech_data_notes_copy_without(ech_problem_get_notes(problem), ECH_ABOUT_COSTS);
  for (guint i = 0; sentences && i < sentences->len; i++)
    ech_data_notes_add(notes, &(EchDataNote){ECH_ABOUT_COSTS, ECH_NOTE_DOUBT, file, .weight = NAN,
                                             .text = sentences->pdata[i]});
  ech_problem_set_notes(problem, notes);
}

char *ech_problem_dup_cost_notes(const EchProblem *problem) {
  guint count;
  const EchDataNote *notes = ech_data_notes_get(ech_problem_get_notes(problem), &count);
  GString *text = g_string_new(NULL);
  for (guint i = 0; i < count; i++)
    if (notes[i].subject == ECH_ABOUT_COSTS)
      g_string_append_printf(text, text->len ? "\n%s" : "%s", notes[i].text);
  return g_string_free(text, text->len == 0);
}
