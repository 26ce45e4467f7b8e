/* The profiles in profiles/, which the build puts inside the program. */

#ifndef PROFILE_BUNDLED_H
#define PROFILE_BUNDLED_H

typedef struct bundled_profile {
    const char *name, *text;
} bundled_profile;

/* In the order of their names, and ending with {0}. */
extern const bundled_profile bundled_profiles[];

#endif
