/* The host's side of the firmware: USB by polling, and the vendor requests. */
#ifndef HOST_H
#define HOST_H

/* Takes USB over from the bootloader. */
void hostInit(void);
void hostPoll(void);

#endif
