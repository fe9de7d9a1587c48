/* Lines finer than a character: braille where the terminal has it, or the nearest ASCII shape. */
#ifndef BEAMPLAN_UI_TERMINAL_CANVAS_H
#define BEAMPLAN_UI_TERMINAL_CANVAS_H

#include "beamplan/ui/terminal/draw.h"

/* In characters from the centre of the box's top left one. NaN is nowhere. */
typedef struct {
    double x;
    double y;
} Spot;

/* Dashes and letters tell lines apart where colour does not. */
typedef struct {
    Role role;
    uint8_t gaps; /* in braille, which of every 8 dots are left out */
    char letter;  /* in ASCII, stands for the line's own shape unless it is 0 */
} Stroke;

typedef struct {
    uint8_t dots;  /* as in a braille character */
    Stroke stroke; /* the latest */
} CanvasCell;

/* If memory runs out, nothing is drawn. */
typedef struct {
    Box box;
    CanvasCell *cells;
    Stroke stroke; /* of what is drawn next */
    int last_dot;
    unsigned dot_count;
} Canvas;

Canvas canvas_begin(Box box);
void canvas_dot(Canvas *canvas, Spot spot);
void canvas_line(Canvas *canvas, Spot from, Spot to);

/* Puts the characters that have dots on the screen, and frees the canvas. */
void canvas_end(Canvas *canvas);

/* The character that a spot falls in; false if that is more than `margin` outside the box. */
bool spot_cell(Spot spot, Box box, int margin, int *x, int *y);

#endif
