/* One line for each setting whose label does not explain it, in the order of setting-labels.c. A
 * line here holds for every family. What a value such as "mode3" means belongs in the profile. */
#include "protocol/vocabulary/explanations.h"

#include <glib/gi18n.h>

const MlnExplanation mln_explanations[] = {
    {"backlight", N_("How brightly the lamps behind the picture shine. Lower uses less power.")},
    {"picture-mode", N_("A ready-made set of picture values. Choosing one can change the others.")},
    {"saturation", N_("How strong the colors are.")},
    {"hue", N_("Shifts all colors toward green or toward purple.")},
    {"black-level", N_("How dark the darkest parts of the picture are. Too low hides detail in "
                       "shadows; too high turns black gray.")},
    {"gamma", N_("How bright the middle tones are. 2.2 suits most content, 2.4 is darker, and "
                 "DICOM is for medical images.")},
    {"noise-reduction", N_("Smooths grain in the picture, at the cost of fine detail.")},
    {"motion-smoothing", N_("Adds frames in between, so that movement looks smoother.")},
    {"scan-conversion", N_("Whether the picture is drawn in whole frames (progressive) or in "
                           "alternate lines (interlaced).")},
    {"hdmi-range", N_("Which signal levels count as black and white. Change it if an HDMI picture "
                      "looks washed out or too dark.")},
    {"light-sensor", N_("Lets the brightness follow the light in the room.")},
    {"screen-mute", N_("Blanks the picture while the display stays on.")},
    {"av-mute",
     N_("Turns off the backlight, the sound and touch together, while the display stays on.")},
    {"freeze", N_("Holds the present picture still.")},
    {"test-pattern",
     N_("Shows one of the display’s own plain colors or patterns in place of the source.")},
    {"color-temperature",
     N_("The tint of white: lower numbers look warmer, and higher ones bluer.")},
    {"color-temperature-fine",
     N_("The tint of white in small steps. It needs the color temperature “User 2”.")},
    {"red-gain", N_("How much red there is in the bright parts of the picture.")},
    {"green-gain", N_("How much green there is in the bright parts of the picture.")},
    {"blue-gain", N_("How much blue there is in the bright parts of the picture.")},
    {"red-offset", N_("How much red there is in the dark parts of the picture.")},
    {"green-offset", N_("How much green there is in the dark parts of the picture.")},
    {"blue-offset", N_("How much blue there is in the dark parts of the picture.")},
    {"factory-calibration", N_("Whether the color adjustment made at the factory is used, and "
                               "whether it can be changed.")},
    {"aspect", N_("How a picture of another shape is fitted to the screen.")},
    {"scan-mode",
     N_("Overscan enlarges the picture and cuts off its edges; underscan shows all of it.")},
    {"overscan", N_("Enlarges the picture so that its edges are cut off.")},
    {"stretch",
     N_("Turns picture stretching on or off. Only certain bar-shaped displays have it.")},
    {"auto-rotation", N_("Turns the picture when the display is turned.")},
    {"osd-orientation",
     N_("Whether the display’s on-screen menu is laid out for landscape or portrait.")},
    {"vga-clock", N_("Removes vertical stripes from a VGA picture.")},
    {"vga-phase", N_("Removes blur and shimmer from a VGA picture.")},
    {"auto-adjust", N_("Lets the display size, center and sharpen a VGA picture by itself.")},
    {"pip", N_("Shows further sources along with the main one, inset or side by side.")},
    {"pip-position", N_("Where the small inset picture appears.")},
    {"pip-source", N_("What the second picture shows.")},
    {"audio-source", N_("Whether the sound comes from the analog input or the digital one.")},
    {"audio-sync", N_("Turns the display’s own audio sync option on or off. What it keeps in step "
                      "depends on the model.")},
    {"volume-min", N_("The volume cannot be turned below this.")},
    {"volume-max", N_("The volume cannot be turned above this.")},
    {"volume-switch-on",
     N_("The volume that the display starts with, between the minimum and the maximum.")},
    {"volume-step", N_("Turns the speakers one step up or down.")},
    {"line-out-volume",
     N_("The level at the audio output socket, for an amplifier or external speakers.")},
    {"line-out-switch-on", N_("The level that the audio output socket starts with.")},
    {"line-out-step", N_("Turns the audio output socket one step up or down.")},
    {"source-playlist",
     N_("Which stored playlist or web address the built-in player or browser opens.")},
    {"source-label", N_("Shows the source’s name on the screen when the source is changed.")},
    {"source-delay", N_("How long the display waits before it changes to a new source.")},
    {"auto-source",
     N_("Lets the display look for another input when the present one has no signal.")},
    {"failover", N_("The inputs to try, in order, when the signal is lost. It needs auto signal "
                    "detection set to “Failover”.")},
    {"boot-source", N_("The source that the display shows when it starts.")},
    {"boot-playlist", N_("Which stored playlist or web address opens when the display starts.")},
    {"hdmi-cec", N_("Lets the display and a player control each other through the HDMI cable.")},
    {"cold-start",
     N_("Whether the display comes on, stays in standby or does as before after a power cut.")},
    {"switch-on-delay", N_("Waits before switching on, so that many displays do not load the "
                           "circuit at the same moment.")},
    {"power-save-mode", N_("How deeply the display sleeps in standby, and so what can wake it. The "
                           "modes differ by model.")},
    {"power-saving", N_("How long the display waits before it goes into power saving.")},
    {"apm", N_("Decides whether the display can be woken over the network from standby.")},
    {"eco-mode", N_("Chooses between normal and low-power standby. In low-power standby the "
                    "display may not answer over the network.")},
    {"wake-on-lan", N_("Lets a wake-up packet from the network switch the display on. Mullion "
                       "needs its MAC address for that.")},
    {"smart-power", N_("Dims the backlight to use less power while the display is on.")},
    {"ops-power", N_("When the computer in the display’s slot (OPS or SDM) gets power.")},
    {"off-timer", N_("Puts the display into standby after this many hours.")},
    {"presence-sensor", N_("Saves power when the sensor has seen nobody for this many minutes.")},
    {"restart",
     N_("Restarts the display’s Android system, or its picture electronics (the scaler).")},
    {"power-down",
     N_("Switches the display off beyond standby. Someone must then switch it on at the display.")},
    {"tiling", N_("Shows only this display’s part of a picture that spans a video wall.")},
    {"frame-compensation", N_("Hides the strips of picture that fall behind the frames, so that "
                              "lines run straight across a wall.")},
    {"tile-position",
     N_("This display’s place in the wall, counted row by row from the top left.")},
    {"wall-columns", N_("How many displays wide the wall is.")},
    {"wall-rows", N_("How many displays high the wall is.")},
    {"bezel-horizontal",
     N_("How much picture frame compensation hides at the left and right edges.")},
    {"bezel-vertical",
     N_("How much picture frame compensation hides at the top and bottom edges.")},
    {"free-tile",
     N_("Shows any rectangle of the source, at any angle, for walls that are not a plain grid.")},
    {"free-tile-x", N_("Where a free-form tile’s part of the picture lies, from left to right.")},
    {"free-tile-y", N_("Where a free-form tile’s part of the picture lies, from top to bottom.")},
    {"free-tile-resolution", N_("The picture resolution that free-form tiling works with.")},
    {"time-sync", N_("Takes the date and time from the network. Turn it off to set them by hand.")},
    {"daily-restart", N_("Restarts the display once a day, at the daily restart time.")},
    {"schedule-#-tag", N_("Which stored playlist or web address opens, if the source is the "
                          "built-in player or browser.")},
    {"clear-schedule", N_("Erases one schedule, or all of them, from the display.")},
    {"remote-lock",
     N_("Makes the display ignore its handheld remote control, or some of its keys.")},
    {"keypad-lock", N_("Makes the display ignore the buttons on its case, or some of them.")},
    {"touch", N_("Whether the touch screen responds.")},
    {"usb-lock", N_("Blocks the display’s USB ports and memory card slot.")},
    {"language", N_("The language of the display’s own on-screen menu.")},
    {"osd-rotation", N_("Turns the display’s on-screen menu, for a display that hangs upright.")},
    {"info-osd", N_("How long the display shows its on-screen note about the source.")},
    {"boot-logo", N_("The logo that appears while the display starts.")},
    {"pixel-shift",
     N_("Moves the picture slightly at this interval, so that still content does not burn in.")},
    {"anti-burn-in",
     N_("Regularly runs the display’s protection against still pictures leaving a ghost.")},
    {"anti-burn-in-interval", N_("How often the protection against ghost images runs.")},
    {"anti-burn-in-type",
     N_("Which kind of protection runs. The display’s user manual describes the types.")},
    {"power-led", N_("The small status light on the display’s case.")},
    {"led-strip", N_("The colored lights along the display’s edge, on models that have them.")},
    {"serial-routing", N_("Where the display takes commands from: its serial port, the network or "
                          "its slot computer. A change can cut Mullion off.")},
    {"serial-forwarding", N_("Passes serial port traffic on. Only the CRD50 module has it.")},
    {"navigation-bar", N_("Android’s bar with the Back and Home buttons.")},
    {"custom-app-restart",
     N_("Lets the display restart the app that is set as its “Custom” source.")},
    {"teamviewer", N_("Allows remote support of the display through TeamViewer.")},
    {"admin-menu", N_("Shows the Android settings for administrators on the display itself.")},
    {"group-id",
     N_("Displays with the same group number all follow a command sent to that group.")},
    {"set-monitor-id",
     N_("The number that the display answers to. Each display on one cable needs its own.")},
    {"assign-ids",
     N_("Gives a free-form tile its monitor and group numbers. It works over the network only.")},
    {"show-monitor-id", N_("Shows the display’s number on its screen.")},
    {"email-screenshot",
     N_("Has the display mail a picture of its screen to the address set in its own menu.")},
    {"factory-reset", N_("Erases the display’s settings and restores those it came with.")},
    {"ip-mode",
     N_("Whether the network gives the display its address (DHCP) or the address is fixed.")},
    {"netmask", N_("Tells the display which addresses are on its own network.")},
    {"gateway", N_("The router through which the display reaches other networks.")},
    {"dns1", N_("The server that looks up host names for the display.")},
    {"mac-address", N_("The fixed hardware address of the network socket. Wake-on-LAN needs it.")},
    {"set-ip-address",
     N_("Gives the display another address and leaves its other network settings as they are.")},
    {"set-static-ip",
     N_("Gives the display a fixed address, along with its subnet mask, gateway and DNS servers.")},
    {"use-dhcp",
     N_("Lets the network choose the display’s address. You may have to find the display again.")},
    {"build-date", N_("When the display’s firmware was made.")},
    {"protocol-version", N_("The edition of the control commands that the display understands.")},
    {"platform",
     N_("The maker’s name for the electronics inside, which decide what the display can do.")},
    {"custom-intent-version",
     N_("The version of the display’s control interface for Android apps.")},
    {"fitted-inputs", N_("The sources that this display says it has.")},
    {"signal", N_("Whether a picture is arriving on the present source.")},
    {"main-power", N_("Whether the display’s system is running, even if its screen is off.")},
};
const gsize mln_n_explanations = G_N_ELEMENTS(mln_explanations);

static const char *
find_general(const char *name)
{
    const MlnTerm *term = mln_vocabulary_find(name);

    for (gsize i = 0; term != NULL && i < mln_n_explanations; i++) {
        if (g_str_equal(mln_explanations[i].name, term->name))
            return mln_explanations[i].text;
    }
    return NULL;
}

static const char *
find_own(const MlnSetting *setting)
{
    if (setting->field->explanation == NULL && setting->action)
        return setting->command->action->explanation;
    return setting->field->explanation;
}

const char *
mln_vocabulary_get_explanation(const char *name)
{
    const char *text = find_general(name);

    return text != NULL ? _(text) : NULL;
}

const char *
mln_setting_get_explanation(const MlnSetting *setting)
{
    const char *own = find_own(setting);

    return own != NULL ? g_dpgettext2(NULL, "profile", own)
                       : mln_vocabulary_get_explanation(setting->name);
}

const char *
mln_setting_get_untranslated_explanation(const MlnSetting *setting)
{
    const char *own = find_own(setting);

    return own != NULL ? own : find_general(setting->name);
}
