/* The flow that serves the most, and at the least cost among those. */
#pragma once

#include "model/flows/terms.h"

typedef struct EchTransport EchTransport;

/* Solves it. The terms must outlive it and its copies. */
EchTransport *ech_transport_new(const EchTerms *terms);
/* Each copy may then be changed on a thread of its own. */
EchTransport *ech_transport_copy(const EchTransport *transport);
void ech_transport_free(EchTransport *transport);

typedef struct {
  double served, unserved, cost;
} EchTransportTotals;

EchTransportTotals ech_transport_get_totals(const EchTransport *transport);
/* Appends the EchLegs in no order, and sets what each point with some weight goes without. */
void ech_transport_list_legs(const EchTransport *transport, GArray *legs, double *unserved);
/* By provider of the last tier: the price of one more unit, with or without its own lack of room.
 * Release them with g_free(). */
EchToll *ech_transport_dup_prices(const EchTransport *transport, gboolean with_own_room);

/* Both solve it again, from where it stands. */
void ech_transport_close(EchTransport *transport, guint facility);
/* Adds a share to each of the facility's capacities. */
void ech_transport_widen(EchTransport *transport, guint facility, double share);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(EchTransport, ech_transport_free)
