#include "solver/coverage/bound/select.h"

double ech_cover_select(double *values, guint count, guint index) {
  gssize rank = index;
  for (gssize low = 0, high = (gssize)count - 1; low < high;) {
    double pivot = values[index];
    gssize left = low, right = high;
    while (left <= right) {
      while (values[left] > pivot)
        left++;
      while (values[right] < pivot)
        right--;
      if (left <= right) {
        double held = values[left];
        values[left++] = values[right];
        values[right--] = held;
      }
    }
    low = right < rank ? left : low;
    high = rank < left ? right : high;
  }
  return values[index];
}
