/* Every key of every table as one Markdown page, which is kept as share/doc/reference.md. */

#ifndef CLI_REFERENCE_H
#define CLI_REFERENCE_H

void reference_print(void);

#endif
