/* What the layers are painted with, and the painter of each. */
#ifndef BEAMPLAN_FORMAT_LAYERS_PAINTER_H
#define BEAMPLAN_FORMAT_LAYERS_PAINTER_H

#include "beamplan/format/layers/paint.h"

#include <stdio.h>

/* Every beam starts blank, and the request has its figures. False if memory runs out. */
typedef bool Painter(Layer *layer, const LayerRequest *request);

Painter paint_groups;
Painter paint_margin, paint_sinr, paint_load, paint_delivered, paint_power;
Painter paint_availability, paint_heat;
Painter paint_channel, paint_ring, paint_interferers;

/* The entry of a blank beam is the last, and is kept for it. */
enum { BLANK_ENTRY = MAX_LEGEND_ENTRIES - 1 };

/* Writes one of the strings of a Layer. */
#define WRITE(field, ...) painter_write(field, sizeof(field), __VA_ARGS__)
void painter_write(char *field, size_t size, const char *format, ...) PRINTF_LIKE(3);

/* These return the entry's index. An exception is worded the same however short the room. */
int legend_add(Layer *layer, Tint tint, const char *symbols, const char *format, ...)
    PRINTF_LIKE(4);
int legend_add_exception(Layer *layer, Tint tint, char symbol, const char *text);

/* Says what a blank beam is, in place of "no carrier". */
void legend_name_blank(Layer *layer, const char *text);

/* Gives the beam that entry's colour and first symbol, and returns its paint. */
Paint *paint_beam(Layer *layer, int beam, int entry, double importance);

/* Such as " in the 99.7 % fade", for a title; empty for a plan made for clear sky. */
NumberText paint_weather(const Scenario *scenario);

/* Such as "3/4": the carriers held, and those wanted if the beam says. */
void paint_note_held(Layer *layer, const LayerRequest *request);

/* Equal steps of at least `least_step`, as fine as the colours allow. */
Ramp ramp_even(double low, double high, double least_step);

/* Steps of 1, 2 and 5, down from `high`, for a figure whose few large values would flatten the
 * rest. The first is from 0. */
Ramp ramp_rising(double high);

/* Gives each step an entry, lettered from `symbols`. */
void ramp_explain(Ramp *ramp, Layer *layer, const char *symbols, const char *unit);

/* For uneven steps: the brief legend then has every bound between its symbols. */
void ramp_show_bounds(const Ramp *ramp, Layer *layer);

/* The steps at either end take in all that is beyond them. */
int ramp_entry(const Ramp *ramp, double value);

#endif
