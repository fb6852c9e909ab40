/* Folders for work in progress, which go even when the program is told to end. */
#pragma once

#include <glib.h>

/* A private, hidden folder in `parent`. NULL, with errno set, on failure. */
char *ech_temporary_folder_new_in(const char *parent);
/* The same in the system's temporary folder, which an error names. */
char *ech_temporary_folder_new(GError **error);
/* Removes the folder with the files in it, and frees the name. */
void ech_temporary_folder_remove(char *folder);

/* For a program's main(): this signal still ends it, but only once these folders are gone. A signal
 * that is ignored, as SIGHUP is under nohup, stays ignored. */
void ech_clean_up_on_signal(int number);
/* For a program that is about to end at once. Threads that use such folders afterwards wait for
 * ever. */
void ech_abandon_temporary_folders(void);
