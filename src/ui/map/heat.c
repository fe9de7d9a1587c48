#include "beamplan/ui/map/heat.h"

#include "beamplan/base/memory.h"

#include <stdlib.h>

void heat_free(Heat *heat)
{
    free(heat->entries);
    heat->entries = NULL;
}

static bool same_ground(const Viewport *a, const Viewport *b)
{
    return a->box.width == b->box.width && a->box.height == b->box.height &&
           a->projection == b->projection && a->zoom == b->zoom && a->rows == b->rows &&
           a->origin.x == b->origin.x && a->origin.y == b->origin.y;
}

const int *heat_sample(Heat *heat, const MapContent *content, const Job *job)
{
    const Viewport *viewport = content->viewport;
    const Box box = viewport->box;
    if (content->layer->kind != LAYER_HEAT) {
        return NULL;
    }
    if (heat->entries && heat->version == content->scene->version &&
        same_ground(&heat->viewport, viewport)) {
        return heat->entries;
    }
    heat_free(heat);
    *heat = (Heat){NEW_ARRAY(int, box.width *box.height), content->scene->version, *viewport};
    Place *places = NEW_ARRAY(Place, box.width * box.height);
    for (int y = 0; places && y < box.height; y++) {
        for (int x = 0; x < box.width; x++) {
            Place *place = &places[y * box.width + x];
            *place = viewport_locate(viewport, (Spot){x, y}, place) ? *place : (Place){NAN, NAN};
        }
    }
    const Job steady = job_steady(job); /* progress would draw a frame within this one */
    Error unused;
    if (!places || !heat->entries ||
        !layer_sample_ground(content->layer, content->scene->model, places, box.width * box.height,
                             heat->entries, &steady, &unused)) {
        heat_free(heat);
    }
    free(places);
    return heat->entries;
}

void heat_draw(const MapContent *content)
{
    const Box box = content->viewport->box;
    for (int i = 0; content->heat && i < box.width * box.height; i++) {
        if (content->heat[i] >= 0) {
            const LegendEntry *entry = &content->layer->legend[content->heat[i]];
            draw_char(box, i % box.width, i / box.width, theme_tint(entry->tint),
                      (uint32_t)entry->symbols[0]);
        }
    }
}
