/* "What are you planning?", in the place of the rules until it is answered. */
#pragma once

#include "app/session/session.h"

GtkWidget *ech_purpose_page_new(EchSession *session);
