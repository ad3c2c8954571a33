// SPDX-License-Identifier: GPL-2.0
/* A user's libdrm program: shows a gradient for ten frames, with a page flip for each. */

#include <err.h>
#include <fcntl.h>
#include <math.h>
#include <stdio.h>
#include <sys/mman.h>
#include <xf86drm.h>
#include <xf86drmMode.h>

int main(void)
{
	drmEventContext events = { .version = 2 };
	int card = open("/dev/dri/card0", O_RDWR);
	drmModeRes *parts = drmModeGetResources(card);
	drmModeModeInfo *mode = drmModeGetConnector(card, parts->connectors[0])->modes;
	uint32_t width = mode->hdisplay, height = mode->vdisplay, buffer, pitch, fb, *pixels;
	uint64_t size, offset;

	if (drmModeCreateDumbBuffer(card, width, height, 32, 0, &buffer, &pitch, &size) ||
	    drmModeAddFB(card, width, height, 24, 32, pitch, buffer, &fb) ||
	    drmModeMapDumbBuffer(card, buffer, &offset))
		err(1, "no framebuffer");

	pixels = mmap(NULL, size, PROT_WRITE, MAP_SHARED, card, offset);
	for (uint32_t y = 0; y < height; y++)
		for (uint32_t x = 0; x < width; x++)
			pixels[y * pitch / 4 + x] = (x & 0xff) << 16 | (y & 0xff) << 8;

	if (drmModeSetCrtc(card, parts->crtcs[0], fb, 0, 0, parts->connectors, 1, mode))
		err(1, "no modeset");
	for (int i = 0; i < 10; i++)
		if (drmModePageFlip(card, parts->crtcs[0], fb, DRM_MODE_PAGE_FLIP_EVENT, NULL) ||
		    drmHandleEvent(card, &events))
			err(1, "no page flip");

	printf("%ux%u, a diagonal of %.0f pixels\n", width, height, hypot(width, height));
	return 0;
}
