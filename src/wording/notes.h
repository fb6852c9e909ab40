/* The rows that were skipped and the readers' doubts, in words. */
#pragma once

#include "model/data-notes.h"

/* The notes (EchDataNote, whose text is lent) on the tables that the problem's kind uses. Skipped
 * rows come first, those with the most people at the top. */
GPtrArray *ech_list_notes(const EchProblem *problem);

/* One line each, or NULL when there is nothing to say. */
/* "The figures leave out 2 rows of the demand with 5,300 people (“Brel”, “Cova”)." */
char *ech_describe_skipped(const EchProblem *problem);
/* The first doubt, and how many more there are. */
char *ech_describe_doubts(const EchProblem *problem);

/* "towns.csv, line 3"; may be empty. */
char *ech_describe_note_origin(const EchDataNote *note);
/* The origin, the row's name and the text. */
char *ech_describe_note(const EchDataNote *note);

/* For data files: "demand" and so on, and "skipped" or "doubt". */
const char *ech_note_subject_get_id(EchNoteSubject subject);
const char *ech_note_kind_get_id(EchNoteKind kind);
