/* The readers' doubts and skipped rows in a project file. */
#include "io/project/format.h"
#include "model/data-notes.h"

#include <math.h>

void ech_write_notes(GVariantBuilder *record, gconstpointer part, EchSharedParts *parts) {
  GVariantBuilder list = ECH_LIST_INIT;
  guint count;
  const EchDataNote *notes = ech_data_notes_get(part, &count);
  for (guint i = 0; i < count; i++) {
    GVariantBuilder row = ECH_RECORD_INIT;
    ech_record_put(&row, "subject", "t", (guint64)notes[i].subject);
    ech_record_put(&row, "kind", "t", (guint64)notes[i].kind);
    ech_record_put(&row, "file", "s", notes[i].file);
    ech_record_put(&row, "line", "t", (guint64)notes[i].line);
    ech_record_put(&row, "label", "s", notes[i].label);
    ech_record_put(&row, "weight", "d", notes[i].weight);
    ech_record_put(&row, "text", "s", notes[i].text);
    g_variant_builder_add(&list, ECH_RECORD_TYPE, &row);
  }
  ech_record_put(record, "notes", "a" ECH_RECORD_TYPE, &list);
}

gpointer ech_read_notes(EchRecord *record, const EchSharedParts *parts) {
  EchDataNotes *notes = ech_data_notes_new();
  const GPtrArray *list = ech_record_get_list(record, "notes");
  for (guint i = 0; i < list->len; i++) {
    g_auto(EchRecord) row = ech_record_open(record->state, list->pdata[i]);
    EchDataNote note = {
        ech_record_get_whole(&row, "subject", ECH_N_NOTE_SUBJECTS - 1, 0),
        ech_record_get_whole(&row, "kind", ECH_N_NOTE_KINDS - 1, 0),
        ech_record_get_text(&row, "file"),
        ech_record_get_whole(&row, "line", G_MAXUINT, 0),
        ech_record_get_text(&row, "label"),
        ech_record_get_number(&row, "weight", NAN),
        ech_record_get_text(&row, "text"),
    };
    ech_record_expect(&row, isnan(note.weight) || ech_is_amount(note.weight));
    ech_data_notes_add(notes, &note);
  }
  return notes;
}
