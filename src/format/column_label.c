#include "beamplan/format/column_label.h"

#include "beamplan/base/memory.h"
#include "beamplan/network/parameters.h"

#include <stdio.h>
#include <string.h>

/* The first that fits counts. A scale of 0 is a unit that takes no prefix. */
static const struct {
    const char *ending;
    const char *unit;
    double scale;
} units[] = {
    {"_dbw_hz", "dBW/Hz", 0}, {"_dbw_mhz", "dBW/MHz", 0}, {"_mm_h", "mm/h", 0},
    {"_bps", "bit/s", 1},     {"_mbps", "bit/s", 1e6},    {"_hz", "Hz", 1},
    {"_mhz", "Hz", 1e6},      {"_ghz", "Hz", 1e9},        {"_db", "dB", 0},
    {"_dbi", "dBi", 0},       {"_dbw", "dBW", 0},         {"_w", "W", 0},
    {"_k", "K", 0},           {"_km", "km", 0},           {"_m", "m", 0},
    {"_deg", "deg", 0},       {"_ms", "ms", 0},           {"_s", "s", 0},
    {"_percent", "%", 0},
};

/* Whole words of a key; the first that fits counts. */
static const char *const spellings[][2] = {
    {"min_sinr", "worst SINR"}, {"sinr", "SINR"},  {"ci", "C/I"},    {"ci14", "C/I 14"},
    {"ci20", "C/I 20"},         {"cn", "C/N"},     {"dt_t", "dT/T"}, {"dt", "dT"},
    {"eirp", "EIRP"},           {"esn0", "Es/N0"}, {"kvv", "KVV"},   {"r001", "R0.01"},
    {"shannon", "Shannon"},
};

static bool ends_with(const char *text, const char *ending)
{
    const size_t length = strlen(text);
    return length > strlen(ending) && strcmp(text + length - strlen(ending), ending) == 0;
}

/* Moves the unit from the end of `stem` into the label. */
static void take_unit(char *stem, ColumnLabel *label)
{
    for (int i = 0; i < COUNT_OF(units); i++) {
        if (ends_with(stem, units[i].ending)) {
            char *ending = stem + strlen(stem) - strlen(units[i].ending);
            *ending = '\0';
            if (ends_with(stem, "_per")) {
                *ending = '_';
                return;
            }
            label->unit = units[i].unit;
            label->prefixed = units[i].scale > 0;
            label->scale = label->prefixed ? units[i].scale : 1;
            return;
        }
    }
}

/* How the words at `at` are written, or NULL; `*length` is how much of the key they take. */
static const char *spelling_at(const char *at, const char *unit, size_t *length)
{
    for (int i = 0; i < COUNT_OF(spellings); i++) {
        *length = strlen(spellings[i][0]);
        if (strncmp(at, spellings[i][0], *length) == 0 && strchr("_", at[*length])) {
            return spellings[i][1];
        }
    }
    *length = strcspn(at, "_");
    return strcmp(at, "in") == 0 && strcmp(unit, "dB") == 0 ? "I/N" : NULL;
}

ColumnLabel column_label(const char *key)
{
    ColumnLabel label = {.unit = "", .scale = 1};
    Error unused;
    const Parameter *parameter = strchr(key, '.') ? parameter_find(key, &unused) : NULL;
    if (parameter) {
        snprintf(label.name, sizeof label.name, "%s", key);
        label.unit = unit_symbol(parameter->range.unit);
        label.prefixed = strcmp(label.unit, "Hz") == 0;
        return label;
    }
    char stem[sizeof label.name];
    snprintf(stem, sizeof stem, "%s", key);
    take_unit(stem, &label);
    for (const char *at = stem; *at; at += *at == '_') {
        size_t length;
        const char *spelt = spelling_at(at, label.unit, &length);
        const size_t used = strlen(label.name);
        snprintf(label.name + used, sizeof label.name - used, "%s%.*s", used ? " " : "",
                 (int)(spelt ? strlen(spelt) : length), spelt ? spelt : at);
        at += length;
    }
    return label;
}
