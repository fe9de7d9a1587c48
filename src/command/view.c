#include "beamplan/command/view.h"

void view_init(View *view)
{
    *view = (View){0};
}
