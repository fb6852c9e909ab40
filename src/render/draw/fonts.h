/* Notices names that no installed font can draw. Safe on any thread. */
#pragma once

#include <echelon/project.h>

/* A note that names the packages to install, or NULL when every letter can be drawn. */
char *ech_describe_missing_fonts(const EchProject *project);
