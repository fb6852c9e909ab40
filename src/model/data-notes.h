/* What the readers doubted or left out. It stays with the problem, so that every result and report
 * can say what the figures do not include. */
#pragma once

#include <echelon/problem.h>

typedef enum {
  ECH_ABOUT_DEMAND = ECH_ROLE_DEMAND,
  ECH_ABOUT_SITES = ECH_ROLE_SITES,
  ECH_ABOUT_JOBS,
  ECH_ABOUT_STAFF,
  ECH_ABOUT_COSTS,
  ECH_N_NOTE_SUBJECTS,
} EchNoteSubject;

typedef enum {
  ECH_NOTE_DOUBT,   /* a choice that the reader made, or something unlikely */
  ECH_NOTE_SKIPPED, /* a record that is missing from the data */
  ECH_N_NOTE_KINDS,
} EchNoteKind;

/* In a note that a list lends, text is valid UTF-8 and never NULL. */
typedef struct {
  EchNoteSubject subject;
  EchNoteKind kind;
  const char *file;  /* without its folder */
  guint line;        /* 0 for none */
  const char *label; /* the name or id of a skipped record */
  double weight;     /* its people; NAN when unknown */
  const char *text;  /* the doubt, or the reason for skipping */
} EchDataNote;

typedef struct EchDataNotes EchDataNotes;

EchDataNotes *ech_data_notes_new(void);
/* Leaves out the notes on one subject, as when its table is replaced; ECH_N_NOTE_SUBJECTS keeps
 * all. */
EchDataNotes *ech_data_notes_copy_without(const EchDataNotes *notes, EchNoteSubject subject);
EchDataNotes *ech_data_notes_ref(const EchDataNotes *notes);
void ech_data_notes_unref(EchDataNotes *notes);
gboolean ech_data_notes_equal(const EchDataNotes *a, const EchDataNotes *b);

const EchDataNote *ech_data_notes_get(const EchDataNotes *notes, guint *count);
/* Copies the text; NULL reads as empty. */
void ech_data_notes_add(EchDataNotes *notes, const EchDataNote *note);

/* Never NULL. */
const EchDataNotes *ech_problem_get_notes(const EchProblem *problem);
void ech_problem_set_notes(EchProblem *problem, const EchDataNotes *notes);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(EchDataNotes, ech_data_notes_unref)
