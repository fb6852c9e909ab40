/* The program: its style and its windows. */
#pragma once

#include <adwaita.h>

#define ECH_TYPE_APPLICATION (ech_application_get_type())
G_DECLARE_FINAL_TYPE(EchApplication, ech_application, ECH, APPLICATION, AdwApplication)

GtkApplication *ech_application_new(GApplicationFlags flags);
