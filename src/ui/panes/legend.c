#include "legend.h"

typedef enum { WORDING_DETAILED, WORDING_FULL, WORDING_BRIEF } Wording;

/* Moves to the next row if it must. False if there is no room left. */
static bool make_room(LegendPen *pen, int width)
{
    if (!pen->full && pen->x + width > pen->box.width && pen->y + 1 < pen->box.height) {
        pen->x = 0;
        pen->y++;
    }
    if (!pen->full && pen->x + width > pen->box.width) {
        pen->full = true;
        if (!pen->dry) {
            draw_glyph(pen->box, int_min(pen->x, pen->box.width) - 1, pen->y, INK_FAINT,
                       GLYPH_MORE);
        }
    }
    return !pen->full;
}

static void write_text(LegendPen *pen, Role role, const char *text, int gap)
{
    pen->x = draw_text(pen->dry ? (Box){0} : pen->box, pen->x, pen->y, role, text) + gap;
}

/* Single symbols with no text run together, as a scale. */
void legend_put(LegendPen *pen, Role role, const char *symbols, const char *text)
{
    if (make_room(pen, draw_width(symbols) + (*text ? 1 + draw_width(text) : 0))) {
        write_text(pen, role, symbols, *text || draw_width(symbols) > 1);
        write_text(pen, INK_PLAIN, text, *text ? 2 : 0);
    }
}

void legend_put_code(LegendPen *pen, Role role, uint32_t code, const char *text)
{
    if (make_room(pen, 2 + draw_width(text))) {
        draw_char(pen->box, pen->x, pen->y, role, code);
        pen->x += 2;
        write_text(pen, INK_PLAIN, text, 2);
    }
}

void legend_offer(LegendPen *pen, Role role, const char *symbols, const char *text)
{
    LegendPen trial = *pen;
    trial.dry = true;
    legend_put(&trial, role, symbols, text);
    if (!trial.full) {
        legend_put(pen, role, symbols, text);
    }
}

static void put_words(LegendPen *pen, const char *words, int gap)
{
    if (*words && make_room(pen, draw_width(words))) {
        write_text(pen, INK_PLAIN, words, gap);
    }
}

static void put_entries(LegendPen *pen, const Layer *layer, Wording wording)
{
    for (const LegendEntry *entry = layer->legend; entry < layer->legend + layer->legend_count;
         entry++) {
        char text[sizeof entry->text + sizeof entry->detail + 2];
        snprintf(text, sizeof text, wording == WORDING_DETAILED && *entry->detail ? "%s, %s" : "%s",
                 wording == WORDING_BRIEF ? entry->brief : entry->text, entry->detail);
        if (legend_shows(entry)) {
            put_words(pen, wording == WORDING_BRIEF ? entry->lead : "", 1);
            legend_put(pen, theme_tint(entry->tint), entry->symbols, text);
            pen->x -= wording == WORDING_BRIEF && entry->brief_is_bound;
        }
    }
    put_words(pen, wording == WORDING_DETAILED ? "" : layer->note, 2);
}

void legend_put_layer(LegendPen *pen, const Layer *layer)
{
    Wording wording = WORDING_DETAILED;
    for (; wording < WORDING_BRIEF; wording++) {
        LegendPen trial = *pen;
        trial.dry = true;
        put_entries(&trial, layer, wording);
        if (!trial.full) {
            break;
        }
    }
    put_entries(pen, layer, wording);
}
