#include "model/data-notes.h"

#include "base/numbers.h"

struct EchDataNotes {
  GArray *notes;
  GStringChunk *text;
};

EchDataNotes *ech_data_notes_new(void) {
  EchDataNotes *notes = g_atomic_rc_box_new(EchDataNotes);
  notes->notes = g_array_new(FALSE, FALSE, sizeof(EchDataNote));
  notes->text = g_string_chunk_new(1024);
  return notes;
}

EchDataNotes *ech_data_notes_copy_without(const EchDataNotes *notes, EchNoteSubject subject) {
  EchDataNotes *copy = ech_data_notes_new();
  guint count;
  const EchDataNote *list = ech_data_notes_get(notes, &count);
  for (guint i = 0; i < count; i++)
    if (list[i].subject != subject)
      ech_data_notes_add(copy, &list[i]);
  return copy;
}

EchDataNotes *ech_data_notes_ref(const EchDataNotes *notes) {
  return g_atomic_rc_box_acquire((EchDataNotes *)notes);
}

static void clear_notes(gpointer data) {
  EchDataNotes *notes = data;
  g_array_unref(notes->notes);
  g_string_chunk_free(notes->text);
}

void ech_data_notes_unref(EchDataNotes *notes) { g_atomic_rc_box_release_full(notes, clear_notes); }

static gboolean note_equal(const EchDataNote *a, const EchDataNote *b) {
  return a->subject == b->subject && a->kind == b->kind && a->line == b->line &&
         ech_same_number(a->weight, b->weight) && g_str_equal(a->file, b->file) &&
         g_str_equal(a->label, b->label) && g_str_equal(a->text, b->text);
}

gboolean ech_data_notes_equal(const EchDataNotes *a, const EchDataNotes *b) {
  if (a->notes->len != b->notes->len)
    return FALSE;
  for (guint i = 0; a != b && i < a->notes->len; i++)
    if (!note_equal(&g_array_index(a->notes, EchDataNote, i),
                    &g_array_index(b->notes, EchDataNote, i)))
      return FALSE;
  return TRUE;
}

const EchDataNote *ech_data_notes_get(const EchDataNotes *notes, guint *count) {
  *count = notes->notes->len;
  return (const EchDataNote *)notes->notes->data;
}

static const char *keep_text(EchDataNotes *notes, const char *text) {
  g_autofree char *valid = g_utf8_make_valid(text ? text : "", -1);
  return g_string_chunk_insert_const(notes->text, valid);
}

void ech_data_notes_add(EchDataNotes *notes, const EchDataNote *note) {
  EchDataNote kept = *note;
  kept.file = keep_text(notes, note->file);
  kept.label = keep_text(notes, note->label);
  kept.text = keep_text(notes, note->text);
  g_array_append_val(notes->notes, kept);
}
