/* The built-in examples. Their places are real; each description says which figures are made up. */
#pragma once

#include <echelon/project.h>

G_BEGIN_DECLS

typedef struct {
  const char *id;
  const char *title, *description; /* untranslated: show them through gettext */
  EchProblemKind kind;
  EchProblem *(*build)(void);
} EchSample;

const EchSample *ech_samples_get(guint *count);
/* NULL for an unknown id. */
const EchSample *ech_sample_find(const char *id);
/* A titled project with no plan yet. */
EchProject *ech_sample_new_project(const EchSample *sample);

G_END_DECLS
