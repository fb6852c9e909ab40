/* Finds the cheapest supplier by straight line, where each has a price of its own at the gate. */
#pragma once

#include "model/space/geometry.h"

#include <echelon/costs.h>

#define ECH_NO_SUPPLIER G_MAXUINT

typedef struct {
  EchVector at;
  double price;
  guint id;
} EchSupplier;

/* A k-d tree whose nodes know their least price. Safe on any thread. */
typedef struct EchSuppliers EchSuppliers;

/* Takes the array of EchSupplier. */
EchSuppliers *ech_suppliers_new(EchSpace space, GArray *entries);
void ech_suppliers_free(EchSuppliers *suppliers);

/* The least price + rate × distance, and the lowest id that has it. ECH_NO_SUPPLIER at INFINITY
 * when there is none. The id `except` is passed over, and may be ECH_NO_SUPPLIER. */
EchCost ech_suppliers_find(const EchSuppliers *suppliers, const EchVector *at, double rate,
                           guint except);

/* Appends the id, a guint, of each supplier whose chord to the point is within the radius. */
void ech_suppliers_within(const EchSuppliers *suppliers, const EchVector *at, double radius,
                          GArray *found);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(EchSuppliers, ech_suppliers_free)
