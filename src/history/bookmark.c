#include "beamplan/history/bookmark.h"

#include "beamplan/history/catalogue.h"

bool bookmark_on_disk(const Bookmark *bookmark)
{
    return bookmark->history.place == HISTORY_IN_FILE;
}

void bookmark_close(Bookmark *bookmark)
{
    Error unused;
    if (bookmark_on_disk(bookmark) && bookmark->tentative != 0) {
        catalogue_discard(&bookmark->history, bookmark->tentative, &unused);
    }
    history_close(&bookmark->history);
    text_free(&bookmark->first_command);
    *bookmark = (Bookmark){0};
}
