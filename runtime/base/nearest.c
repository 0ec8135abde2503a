// Finding the name that a misspelt one most likely meant.
//
// The distance between two names is the cheapest series of edits that turns one into the other
// (Damerau-Levenshtein, with a cost for each kind of edit). The nearest candidate is suggested, if
// it is within about one edit for every five letters.
#include "runtime/base/nearest.h"

#include <ctype.h>
#include <string.h>

// A wrong case or two swapped letters are likelier mistakes than a wrong, missing or extra letter.
enum { MAX_NAME_LENGTH = 48, CASE_COST = 1, SWAP_COST = 3, GAP_COST = 4, CHANGE_COST = 5 };

static int min_int(int a, int b) { return a < b ? a : b; }

static int change_cost(char a, char b) {
  if (a == b)
    return 0;
  return tolower((unsigned char)a) == tolower((unsigned char)b) ? CASE_COST : CHANGE_COST;
}

static int distance(const char *a, int a_length, const char *b, int b_length) {
  int cost[MAX_NAME_LENGTH + 1][MAX_NAME_LENGTH + 1] = {{0}};
  for (int i = 0; i <= a_length; i++) {
    for (int j = 0; j <= b_length; j++) {
      if (i == 0 || j == 0) {
        cost[i][j] = (i + j) * GAP_COST;
        continue;
      }
      cost[i][j] = min_int(min_int(cost[i - 1][j], cost[i][j - 1]) + GAP_COST,
                           cost[i - 1][j - 1] + change_cost(a[i - 1], b[j - 1]));
      if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
        cost[i][j] = min_int(cost[i][j], cost[i - 2][j - 2] + SWAP_COST);
    }
  }
  return cost[a_length][b_length];
}

void nearest_offer(nearest *search, const char *candidate) {
  int wanted_length = (int)strnlen(search->wanted, MAX_NAME_LENGTH + 1);
  int length = (int)strnlen(candidate, MAX_NAME_LENGTH + 1);
  if (wanted_length > MAX_NAME_LENGTH || length > MAX_NAME_LENGTH || length > wanted_length + 3 ||
      length < wanted_length - 3)
    return;
  int allowed = wanted_length < 2 ? CASE_COST : CHANGE_COST * (1 + wanted_length / 5);
  int cost = distance(search->wanted, wanted_length, candidate, length);
  if (cost > 0 && cost <= allowed && (!search->best || cost < search->cost)) {
    search->best = candidate;
    search->cost = cost;
  }
}
