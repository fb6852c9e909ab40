#include "model/flows/offers.h"

#include "base/numbers.h"

#define CELL_BITS 16
/* A box of fewer customers is not worth narrowing its providers for. */
#define LEAST_BOX 12
/* Nor is one that has not shrunk by this much since the last time. */
#define SHRINKAGE 3
#define SAFETY 1e-9

struct EchOffers {
  const EchTier *tier;
  const GArray *customers;
  EchSpace space;
  EchVector *customer_at, *provider_at; /* for straight lines */
  GPtrArray *rows;                      /* for a table: by provider, EchCosts to customers */
};

static int compare_facilities(const void *a, const void *b) {
  return ech_compare_numbers(((const EchProvider *)a)->facility,
                             ((const EchProvider *)b)->facility);
}

guint ech_tier_find(const EchTier *tier, guint facility) {
  guint index;
  return g_array_binary_search(tier->providers, &(EchProvider){facility}, compare_facilities,
                               &index)
             ? index
             : ECH_NO_PROVIDER;
}

static const EchCustomer *customer_at(const GArray *customers, guint index) {
  return &g_array_index(customers, EchCustomer, index);
}

static guint64 spread_bits(guint64 bits) {
  bits = (bits | bits << 8) & 0x00ff00ff;
  bits = (bits | bits << 4) & 0x0f0f0f0f;
  bits = (bits | bits << 2) & 0x33333333;
  return (bits | bits << 1) & 0x55555555;
}

static guint64 find_cell(EchBox box, EchPoint at) {
  double side = fmax(box.east - box.west, box.north - box.south), most = (1 << CELL_BITS) - 1;
  if (!(side > 0 && isfinite(side)))
    return 0;
  return spread_bits((guint64)((at.x - box.west) / side * most)) |
         spread_bits((guint64)((at.y - box.south) / side * most)) << 1;
}

static int compare_cells(gconstpointer a, gconstpointer b) {
  guint64 left = ((const EchCustomer *)a)->cell, right = ((const EchCustomer *)b)->cell;
  return (left > right) - (left < right);
}

GArray *ech_customers_new(const EchProblem *problem, const double *weights) {
  const EchPlaces *demand = ech_problem_get_places(problem, ECH_ROLE_DEMAND);
  GArray *customers = g_array_new(FALSE, FALSE, sizeof(EchCustomer));
  EchBox box = {0};
  gboolean has_positions = ech_places_bounds(demand, &box);
  for (guint point = 0; point < ech_places_get_count(demand); point++) {
    if (!(weights[point] > 0))
      continue;
    guint64 cell = has_positions ? find_cell(box, ech_places_get(demand, point)->at) : 0;
    g_array_append_vals(customers, &(EchCustomer){point, cell, weights[point]}, 1);
  }
  g_array_sort(customers, compare_cells);
  return customers;
}

GArray *ech_customers_merge(const GArray *customers, guint run) {
  GArray *merged = g_array_new(FALSE, FALSE, sizeof(EchCustomer));
  for (guint first = 0; first < customers->len; first += run) {
    EchCustomer heaviest = *customer_at(customers, first);
    double weight = 0;
    for (guint i = first; i < MIN(first + run, customers->len); i++) {
      weight += customer_at(customers, i)->weight;
      if (customer_at(customers, i)->weight > heaviest.weight)
        heaviest = *customer_at(customers, i);
    }
    heaviest.weight = weight;
    g_array_append_val(merged, heaviest);
  }
  return merged;
}

static GPtrArray *copy_rows(const EchOffers *offers, const EchDistances *distances,
                            guint n_points) {
  g_autofree guint *numbers = g_new0(guint, n_points); /* of the customers, from 1 */
  for (guint i = 0; i < offers->customers->len; i++)
    numbers[customer_at(offers->customers, i)->point] = i + 1;
  GPtrArray *rows = g_ptr_array_new_with_free_func((GDestroyNotify)g_array_unref);
  g_autoptr(GArray) reached = g_array_new(FALSE, FALSE, sizeof(EchCost));
  for (guint i = 0; i < offers->tier->providers->len; i++) {
    const EchProvider *provider = ech_tier_get(offers->tier, i);
    ech_distances_within(distances, provider->site, provider->radius, reached);
    guint n_kept = 0;
    for (guint j = 0; j < reached->len; j++) {
      EchCost hit = g_array_index(reached, EchCost, j);
      if (numbers[hit.to] > 0 && isfinite(hit.cost))
        g_array_index(reached, EchCost, n_kept++) = (EchCost){numbers[hit.to] - 1, hit.cost};
    }
    GArray *row = g_array_sized_new(FALSE, FALSE, sizeof(EchCost), n_kept);
    g_ptr_array_add(rows, g_array_append_vals(row, reached->data, n_kept));
  }
  return rows;
}

EchOffers *ech_offers_new(const EchProblem *problem, const EchDistances *distances,
                          const EchTier *tier, const GArray *customers) {
  const EchPlaces *demand = ech_problem_get_places(problem, ECH_ROLE_DEMAND);
  const EchPlaces *sites = ech_problem_get_places(problem, ECH_ROLE_SITES);
  EchOffers *offers = g_new(EchOffers, 1);
  *offers = (EchOffers){tier, customers, ech_problem_get_space(problem)};
  if (ech_problem_get_costs(problem)) {
    offers->rows = copy_rows(offers, distances, ech_places_get_count(demand));
    return offers;
  }
  offers->customer_at = g_new(EchVector, customers->len);
  offers->provider_at = g_new(EchVector, tier->providers->len);
  for (guint i = 0; i < customers->len; i++)
    offers->customer_at[i] = *ech_places_get_vector(demand, customer_at(customers, i)->point);
  for (guint i = 0; i < tier->providers->len; i++)
    offers->provider_at[i] = *ech_places_get_vector(sites, ech_tier_get(tier, i)->site);
  return offers;
}

void ech_offers_free(EchOffers *offers) {
  g_free(offers->customer_at);
  g_free(offers->provider_at);
  g_clear_pointer(&offers->rows, g_ptr_array_unref);
  g_free(offers);
}

typedef struct {
  const EchOffers *offers;
  const EchToll *prices;
  guint depth;
  EchTripOffer *found;
  EchToll *least; /* room for one for each provider */
} Search;

static inline EchToll price_of(const Search *search, EchTripOffer offer) {
  if (offer.provider == ECH_NO_PROVIDER)
    return (EchToll){G_MAXINT};
  return ech_toll_add(search->prices[offer.provider],
                      (EchToll){0, search->offers->tier->rate * offer.distance});
}

static inline void keep_best(const Search *search, EchTripOffer *best, EchTripOffer offer) {
  EchToll price = price_of(search, offer);
  guint place = search->depth;
  for (; place > 0 && ech_toll_is_less(price, price_of(search, best[place - 1])); place--)
    if (place < search->depth)
      best[place] = best[place - 1];
  if (place < search->depth)
    best[place] = offer;
}

static void search_rows(const Search *search) {
  for (guint provider = 0; provider < search->offers->rows->len; provider++) {
    const GArray *row = search->offers->rows->pdata[provider];
    for (guint i = 0; i < row->len; i++) {
      EchCost hit = g_array_index(row, EchCost, i);
      keep_best(search, search->found + (gsize)hit.to * search->depth,
                (EchTripOffer){provider, hit.cost});
    }
  }
}

typedef struct {
  guint first, end;
} Range;

static void try_all(const Search *search, Range range, const guint *providers, guint count) {
  const EchOffers *offers = search->offers;
  for (guint customer = range.first; customer < range.end; customer++)
    for (guint i = 0; i < count; i++) {
      double distance =
          ech_distance_of_chord(offers->space, ech_chord_squared(&offers->provider_at[providers[i]],
                                                                 &offers->customer_at[customer]));
      if (ech_is_within(distance, ech_tier_get(offers->tier, providers[i])->radius))
        keep_best(search, search->found + (gsize)customer * search->depth,
                  (EchTripOffer){providers[i], distance});
    }
}

typedef struct {
  EchVector low, high;
} Box;

static Box enclose(const EchVector *places, Range range) {
  Box box = {places[range.first], places[range.first]};
  for (guint i = range.first + 1; i < range.end; i++)
    for (guint axis = 0; axis < 3; axis++) {
      box.low.axis[axis] = MIN(box.low.axis[axis], places[i].axis[axis]);
      box.high.axis[axis] = MAX(box.high.axis[axis], places[i].axis[axis]);
    }
  return box;
}

static void measure_box(const EchOffers *offers, const Box *box, guint provider, double *nearest,
                        double *farthest) {
  double near = 0, far = 0;
  for (guint axis = 0; axis < 3; axis++) {
    double at = offers->provider_at[provider].axis[axis];
    double below = box->low.axis[axis] - at, above = at - box->high.axis[axis];
    double gap = MAX(MAX(below, above), 0), span = MIN(below, above);
    near += gap * gap;
    far += span * span;
  }
  *nearest = ech_distance_of_chord(offers->space, near) * (1 - SAFETY);
  *farthest = ech_distance_of_chord(offers->space, far) * (1 + SAFETY);
}

/* Keeps the providers that could be among the best of somebody in the range. */
static guint narrow(const Search *search, Range range, guint *providers, guint count) {
  Box box = enclose(search->offers->customer_at, range);
  EchTripOffer sure[ECH_MAX_OFFERS];
  for (guint i = 0; i < ECH_MAX_OFFERS; i++)
    sure[i] = (EchTripOffer){ECH_NO_PROVIDER};
  guint n_near = 0, n_kept = 0;
  for (guint i = 0; i < count; i++) {
    double nearest, farthest, radius = ech_tier_get(search->offers->tier, providers[i])->radius;
    measure_box(search->offers, &box, providers[i], &nearest, &farthest);
    if (!ech_is_within(nearest, radius))
      continue;
    if (farthest <= radius)
      keep_best(search, sure, (EchTripOffer){providers[i], farthest});
    search->least[n_near] = price_of(search, (EchTripOffer){providers[i], nearest});
    providers[n_near++] = providers[i];
  }
  EchToll most = price_of(search, sure[search->depth - 1]);
  for (guint i = 0; i < n_near; i++)
    if (!ech_toll_is_less(most, search->least[i]))
      providers[n_kept++] = providers[i];
  return n_kept;
}

/* Where the curve leaves one half of the range's square for the other. */
static guint find_middle(const GArray *customers, Range range) {
  guint64 first = customer_at(customers, range.first)->cell;
  guint64 difference = first ^ customer_at(customers, range.end - 1)->cell;
  if (difference == 0)
    return range.first + (range.end - range.first) / 2;
  guint shift = g_bit_storage(difference) - 1;
  while (range.first < range.end) {
    guint middle = range.first + (range.end - range.first) / 2;
    if (customer_at(customers, middle)->cell >> shift == first >> shift)
      range.first = middle + 1;
    else
      range.end = middle;
  }
  return range.first;
}

/* `narrowed_for` is the size of the range that the providers were chosen for. */
static void search_map(const Search *search, Range range, const guint *providers, guint count,
                       guint narrowed_for) {
  guint size = range.end - range.first;
  g_autofree guint *fewer = NULL;
  if (size <= narrowed_for / SHRINKAGE && size > 2 && count > search->depth) {
    providers = fewer = g_memdup2(providers, count * sizeof *providers);
    count = narrow(search, range, fewer, count);
    narrowed_for = size;
  }
  if (size < LEAST_BOX || count <= search->depth + 1) {
    try_all(search, range, providers, count);
    return;
  }
  guint middle = find_middle(search->offers->customers, range);
  search_map(search, (Range){range.first, middle}, providers, count, narrowed_for);
  search_map(search, (Range){middle, range.end}, providers, count, narrowed_for);
}

EchTripOffer *ech_offers_find(const EchOffers *offers, const EchToll *prices, guint depth) {
  guint n_customers = offers->customers->len, n_providers = offers->tier->providers->len;
  g_autofree EchToll *least = g_new(EchToll, n_providers);
  Search search = {offers, prices, depth, g_new(EchTripOffer, (gsize)n_customers * depth + 1),
                   least};
  for (gsize i = 0; i < (gsize)n_customers * depth; i++)
    search.found[i] = (EchTripOffer){ECH_NO_PROVIDER, INFINITY};
  if (offers->rows) {
    search_rows(&search);
    return search.found;
  }
  g_autofree guint *everybody = g_new(guint, n_providers);
  for (guint i = 0; i < n_providers; i++)
    everybody[i] = i;
  search_map(&search, (Range){0, n_customers}, everybody, n_providers, n_customers);
  return search.found;
}
