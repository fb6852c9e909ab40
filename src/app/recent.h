/* The projects that were open lately, and how files are named on screen. */
#pragma once

#include <glib.h>

/* Those that still exist, the latest first. */
GStrv ech_recent_dup_paths(void);
void ech_recent_add(const char *path);

/* The name without folder and extension. */
char *ech_dup_file_title(const char *path);
/* The file's folder, with "~" for the home folder. */
char *ech_dup_folder_label(const char *path);
