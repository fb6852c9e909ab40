/* One project's window: its header bar, its messages and the places of its parts.
 *
 * Signal "files-dropped" (GSList of GFile). */
#pragma once

#include "app/session/session.h"

#include <adwaita.h>

#define ECH_TYPE_WINDOW (ech_window_get_type())
G_DECLARE_FINAL_TYPE(EchWindow, ech_window, ECH, WINDOW, AdwApplicationWindow)

EchWindow *ech_window_new(GtkApplication *application);
EchSession *ech_window_get_session(EchWindow *self);
/* The project's title, else its file's name without the extension, else "Untitled". */
char *ech_window_dup_project_name(EchWindow *self);

/* The width and height that the map had when it was last on screen. */
EchPoint ech_window_get_map_size(EchWindow *self);

/* Both texts are plain. */
void ech_window_show_error(EchWindow *self, const char *heading, const char *message);
/* A notice with a button that opens the file. */
void ech_window_offer_file(EchWindow *self, const char *message, const char *path);
/* Spins in the header bar from each begin to its end. */
void ech_window_begin_work(EchWindow *self);
void ech_window_end_work(EchWindow *self);

typedef struct {
  GtkWidget *welcome, *map, *week, *answers, *tables, *rules, *results;
} EchWindowParts;

/* Called once, by the application as it gains the window. */
void ech_window_set_parts(EchWindow *self, const EchWindowParts *parts);
