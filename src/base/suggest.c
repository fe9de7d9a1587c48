#include "beamplan/base/suggest.h"

#include <ctype.h>
#include <string.h>
#include <strings.h>

enum { LONGEST_WORD = 64 };

static int least(int a, int b)
{
    return a < b ? a : b;
}

static bool same_letter(char a, char b)
{
    return tolower((unsigned char)a) == tolower((unsigned char)b);
}

/* Edits, a swap of two neighbours counting as one. */
static int edit_distance(const char *a, int a_length, const char *b, int b_length)
{
    int cost[LONGEST_WORD + 1][LONGEST_WORD + 1] = {{0}};
    for (int i = 0; i <= a_length; i++) {
        for (int j = 0; j <= b_length; j++) {
            if (i == 0 || j == 0) {
                cost[i][j] = i + j;
                continue;
            }
            cost[i][j] = least(least(cost[i - 1][j], cost[i][j - 1]) + 1,
                               cost[i - 1][j - 1] + !same_letter(a[i - 1], b[j - 1]));
            if (i > 1 && j > 1 && same_letter(a[i - 1], b[j - 2]) &&
                same_letter(a[i - 2], b[j - 1])) {
                cost[i][j] = least(cost[i][j], cost[i - 2][j - 2] + 1);
            }
        }
    }
    return cost[a_length][b_length];
}

void suggestion_offer_part(Suggestion *suggestion, const char *candidate, int length)
{
    const int typed_length = (int)strnlen(suggestion->typed, LONGEST_WORD + 1);
    if (typed_length > LONGEST_WORD || length > LONGEST_WORD) {
        return;
    }
    int distance = edit_distance(suggestion->typed, typed_length, candidate, length);
    const int allowed = (typed_length + 1) / 3;
    if (typed_length >= 3 &&
        memmem(candidate, (size_t)length, suggestion->typed, (size_t)typed_length)) {
        distance = least(distance, allowed); /* "protection" for "link.protection" */
    }
    if (distance <= allowed && (!suggestion->best || distance < suggestion->best_distance)) {
        *suggestion = (Suggestion){suggestion->typed, candidate, length, distance};
    }
}

void suggestion_offer(Suggestion *suggestion, const char *candidate)
{
    suggestion_offer_part(suggestion, candidate, (int)strlen(candidate));
}

void suggestion_append(const Suggestion *suggestion, const char *otherwise, Error *error)
{
    if (suggestion->best) {
        error_append(error, "; did you mean '%.*s'?", suggestion->best_length, suggestion->best);
    } else if (otherwise) {
        error_append(error, "; %s", otherwise);
    }
}

const char *choice_at(const char *choices, int index, int *length)
{
    for (; index > 0; index--) {
        choices = strchr(choices, '|');
        if (!choices) {
            return NULL;
        }
        choices++;
    }
    *length = (int)strcspn(choices, "|");
    return choices;
}

bool choice_parse(const char *choices, const char *word, int *index, Error *error)
{
    Suggestion suggestion = {.typed = word};
    int length = 0;
    const char *choice;
    for (int i = 0; (choice = choice_at(choices, i, &length)); i++) {
        if (strncasecmp(choice, word, (size_t)length) == 0 && word[length] == '\0') {
            *index = i;
            return true;
        }
        suggestion_offer_part(&suggestion, choice, length);
    }
    error_set(error, "'%.80s' is not one of %s", word, choices);
    suggestion_append(&suggestion, NULL, error);
    return false;
}
