/* One depot for each client, for a plan that does not say which. */
#pragma once

#include "model/flows/terms.h"

/* By point, a provider of the last tier or ECH_NO_PROVIDER. It is a quick choice, not the best, and
 * where the room is tight it may overload a depot although another choice would not. */
guint *ech_choose_sources(const EchTerms *terms);
