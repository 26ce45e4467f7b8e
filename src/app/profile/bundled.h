/* The bundled profiles, which the build embeds in the program. */

#ifndef PROFILE_BUNDLED_H
#define PROFILE_BUNDLED_H

typedef struct bundled_profile {
    const char *name, *text;
} bundled_profile;

/* Sorted by name. The last entry is {0}. */
extern const bundled_profile bundled_profiles[];

#endif
