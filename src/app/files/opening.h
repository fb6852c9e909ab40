/* Sends whatever is opened, dropped or pasted to the part that reads it. */
#pragma once

#include "app/window/window.h"

/* A project or benchmark replaces what is open; tables, roads and map tiles join it. */
void ech_open_files(EchWindow *window, const GSList *files);
void ech_open_path(EchWindow *window, const char *path);
void ech_open_chosen(EchWindow *window);
/* `kind` is "demand", "sites", "jobs" or "staff". */
void ech_open_chosen_table(EchWindow *window, const char *kind);
void ech_open_clipboard(EchWindow *window);
void ech_open_sample(EchWindow *window, const char *id);
void ech_open_empty_map(EchWindow *window);
void ech_open_chosen_country(EchWindow *window);
