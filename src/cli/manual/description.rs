//! What each manual page says of its command. The help's own paragraphs follow, so nothing in them
//! is said here.

/// A paragraph each.
pub(super) fn of(command: &str) -> &'static [&'static str] {
    match command {
        "multidrop" => &[
            "multidrop is a bus master for small devices that share a serial wire. It speaks PBUS, ISR \
             Remote Bus, AN10250 and 1-Wire.",
            "The four protocol commands talk to devices by address. The commands get, set, test, watch \
             and poll work on names instead, which a file gives to readings. init prints such a file to \
             start from.",
            "Results go to standard output, and everything else to standard error. Several programs may \
             use one port, and they queue for it.",
        ],
        "pbus" => &[
            "Sends commands to PIC nodes on a PBUS, and prints their replies. pbus and multidrop pbus are \
             the same program.",
            "Give either a verb, or -c with a command code and its data. A bare number is decimal, and \
             replies print in hex. A reply starts with its code: 60 is OK, and 6f answers a ping.",
        ],
        "isr" => {
            &["Reads and writes packets of four bytes on an ISR Remote Bus. A read consumes the unit's \
             packet. A unit that has no data, or no room, answers that it is not ready."]
        }
        "an10250" => {
            &["Sends and receives frames of nine-bit characters, as in the Philips application note \
             AN10250. The ninth bit marks addresses and control characters. Nodes have the addresses 0x70 \
             to 0x7f."]
        }
        "onewire" => &[
            "Finds devices on a 1-Wire bus, reads thermometers, and works switches.",
            "A switch prints as its id, its latch and its pin. The latch is \"on\" when the transistor \
             conducts. The pin is \"high\" or \"low\", so a switch that is on normally reads \"on low\".",
        ],
        "panel" => {
            &["Keeps a panel of 1-Wire switches in numbered slots, with names and saved states. Keys can \
             lock it. The supervisor, started by the verb run, restores the saved states after a power \
             loss."]
        }
        "sim" => {
            &["Plays simulated devices for any program to talk to, on a new pty or on a real port. The \
             devices keep their state until this ends. A scenario file says which devices there are, and \
             what goes wrong."]
        }
        "init" => {
            &["Scans a bus, and prints a file with readings for each device that it finds. Save the file \
             and edit the names. The commands get, set, test, watch and poll then use it."]
        }
        "get" => &["Reads values by the names that a file gives them."],
        "set" => &["Changes a value by the name that a file gives it."],
        "test" => &["A smoke test of the devices that a file names, for scripts and CI."],
        "watch" => {
            &["Shows the readings of a file in a live table. Each row has a value with its unit, the age of \
             the last good value, and a plot of the recent samples. A reading that has failed shows its \
             error instead."]
        }
        "poll" => {
            &["Takes the readings of a file again and again, each on its own schedule, and prints a line \
             for each sample. A failure is reported, and the polling goes on. Other commands can use the \
             ports between samples."]
        }
        "decode" => {
            &["Explains the traffic in a file that --capture wrote, frame by frame. It opens no port."]
        }
        "loopback" => {
            &["Tests an adapter whose output is wired to its input, or two adapters that are wired to each \
             other. It prints a line for each check."]
        }
        "ports" => {
            &["Lists the serial ports of this machine, with what is known of each one's driver. It opens \
             none of them."]
        }
        "completions" => {
            &["Prints a script that teaches a shell to complete the commands and options of multidrop or \
             pbus."]
        }
        other => panic!("`{other}` needs a description here"),
    }
}
