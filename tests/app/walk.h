/* What the files of the random walk share. */
#pragma once

#include "app/harness.h"

typedef struct {
  Desk *desk;
  GRand *random;
  gboolean hurried; /* steps overtake the solver, so no two runs are quite alike */
  guint n_print_dialogs;
} Walk;

typedef struct {
  const char *name;
  void (*take)(Walk *walk);
  guint weight;
} Move;

guint walk_pick(Walk *walk, guint count);
/* Any of those on screen at or below the widget of this name, or NULL. */
gpointer walk_pick_control(Walk *walk, const char *name, GType type);
/* The button may be NULL. */
void walk_press(gpointer button);
/* Closes every message, with this response if it has it. */
void walk_answer_dialogs(const char *wish);

/* walk-data.c: files, zones, travel and shifts. The table ends with a row of zeros. */
extern const Move walk_data_moves[];
/* walk-output.c: exports and printing, likewise. */
extern const Move walk_output_moves[];
