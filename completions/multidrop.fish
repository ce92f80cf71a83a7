# Print an optspec for argparse to handle cmd's options that are independent of any subcommand.
function __fish_multidrop_global_optspecs
    string join \n v/verbose q/quiet h/help V/version
end

function __fish_multidrop_needs_command
    # Figure out if the current invocation already has a command.
    set -l cmd (commandline -opc)
    set -e cmd[1]
    string match -q -- '-*' "$cmd[-1]"; and set -e cmd[-1]
    argparse -s (__fish_multidrop_global_optspecs) -- $cmd 2>/dev/null
    or return
    if set -q argv[1]
        # Also print the command, so this can be used to figure out what it is.
        echo $argv[1]
        return 1
    end
    return 0
end

function __fish_multidrop_using_subcommand
    set -l cmd (__fish_multidrop_needs_command)
    test -z "$cmd"
    and return 1
    contains -- $cmd[1] $argv
end

complete -c multidrop -n "__fish_multidrop_needs_command" -s v -l verbose -d 'Say more on stderr; twice for still more'
complete -c multidrop -n "__fish_multidrop_needs_command" -s q -l quiet -d 'Say nothing on stderr but errors, and that a fault may have doubled or lost data'
complete -c multidrop -n "__fish_multidrop_needs_command" -s h -l help -d 'Print help'
complete -c multidrop -n "__fish_multidrop_needs_command" -s V -l version -d 'Print version'
complete -c multidrop -n "__fish_multidrop_needs_command" -f -a "isr" -d 'Talk to units on an ISR Remote Bus'
complete -c multidrop -n "__fish_multidrop_needs_command" -f -a "an10250" -d 'Send and receive nine-bit AN10250 frames'
complete -c multidrop -n "__fish_multidrop_needs_command" -f -a "onewire" -d 'Find 1-Wire devices, read thermometers and work switches'
complete -c multidrop -n "__fish_multidrop_needs_command" -f -a "sim" -d 'Play simulated devices on a new pty or a real port'
complete -c multidrop -n "__fish_multidrop_needs_command" -f -a "init" -d 'Scan a bus, and print a file of named values to start from'
complete -c multidrop -n "__fish_multidrop_needs_command" -f -a "get" -d 'Read named values'
complete -c multidrop -n "__fish_multidrop_needs_command" -f -a "set" -d 'Change a named value, and print what is read back'
complete -c multidrop -n "__fish_multidrop_needs_command" -f -a "test" -d 'Check that every named value can be read, and is as expected'
complete -c multidrop -n "__fish_multidrop_needs_command" -f -a "watch" -d 'Show the named values in a live table'
complete -c multidrop -n "__fish_multidrop_needs_command" -f -a "poll" -d 'Take the readings that a file names, each on its own schedule'
complete -c multidrop -n "__fish_multidrop_needs_command" -f -a "decode" -d 'Explain the traffic in a capture file'
complete -c multidrop -n "__fish_multidrop_needs_command" -f -a "loopback" -d 'Test an adapter with a loopback plug, or two adapters against each other'
complete -c multidrop -n "__fish_multidrop_needs_command" -f -a "ports" -d 'List the serial ports, without opening any'
complete -c multidrop -n "__fish_multidrop_needs_command" -f -a "completions" -d 'Print a completion script for a shell'
complete -c multidrop -n "__fish_multidrop_needs_command" -f -a "pbus" -d 'Talk to PIC nodes on a PBUS'
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and not __fish_seen_subcommand_from read write send recv scan purge monitor identify diagnose check" -s d -l device -d 'An address, or a list with ranges such as 1,3,5-7' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and not __fish_seen_subcommand_from read write send recv scan purge monitor identify diagnose check" -l crc -d 'The CRC table: a polynomial such as 0x07 or 0x31:reflected, or a file of 256 values' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and not __fish_seen_subcommand_from read write send recv scan purge monitor identify diagnose check" -l crc-style -d 'How the table is applied' -r -f -a "chained\t''
xor\t''"
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and not __fish_seen_subcommand_from read write send recv scan purge monitor identify diagnose check" -l phase -d 'The phase of the first transfer [default: where the last run on this port left the unit]' -r -f -a "normal\t''
inverted\t''"
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and not __fish_seen_subcommand_from read write send recv scan purge monitor identify diagnose check" -l busy-timeout -d 'How long to wait for a unit that is not ready [default: 10s for send and identify, 0 for write]' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and not __fish_seen_subcommand_from read write send recv scan purge monitor identify diagnose check" -s s -l port -d 'A serial port, tcp://HOST:PORT or rfc2217://HOST:PORT for a serial server, `w1` or `w1:N` for Linux\'s own 1-Wire bus, `sim` for a built-in bus, or `sim:FILE` for a scenario' -r -F
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and not __fish_seen_subcommand_from read write send recv scan purge monitor identify diagnose check" -s b -l baud -d 'Line speed [default: pbus 2400, isr 38400, an10250 9600]' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and not __fish_seen_subcommand_from read write send recv scan purge monitor identify diagnose check" -l echo -d 'Whether the port hears its own bytes' -r -f -a "auto\t''
on\t''
off\t''"
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and not __fish_seen_subcommand_from read write send recv scan purge monitor identify diagnose check" -l rts-lead -d 'Extra time with the transmitter on, before a frame' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and not __fish_seen_subcommand_from read write send recv scan purge monitor identify diagnose check" -l rts-hold -d 'Extra time with the transmitter on, after a frame' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and not __fish_seen_subcommand_from read write send recv scan purge monitor identify diagnose check" -l wait -d 'How long to queue for a port that is in use' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and not __fish_seen_subcommand_from read write send recv scan purge monitor identify diagnose check" -l timeout -d 'How late an answer may be, beyond its time on the wire [default: the protocol\'s allowance, plus room for a UART\'s FIFO and a 16 ms USB bridge]' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and not __fish_seen_subcommand_from read write send recv scan purge monitor identify diagnose check" -l retries -d 'Further attempts after a fault; each protocol\'s --help says what may be repeated' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and not __fish_seen_subcommand_from read write send recv scan purge monitor identify diagnose check" -l every -d 'Repeat on a fixed schedule, such as 500ms or 2s; 0 is back to back' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and not __fish_seen_subcommand_from read write send recv scan purge monitor identify diagnose check" -s n -l count -d 'Stop after N rounds, or N frames; alone, it repeats back to back' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and not __fish_seen_subcommand_from read write send recv scan purge monitor identify diagnose check" -l format -d 'The form of results' -r -f -a "text\t''
json\t''
csv\t''"
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and not __fish_seen_subcommand_from read write send recv scan purge monitor identify diagnose check" -l capture -d 'Log the raw traffic to a file, for `multidrop decode`' -r -F
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and not __fish_seen_subcommand_from read write send recv scan purge monitor identify diagnose check" -l direction -d 'What switches the transmitter; auto is kernel RS-485 mode if that is on, else RTS, else none. For a GPIO, give gpio:CHIP:LINE or gpio-inverted:CHIP:LINE' -r -f -a "auto\t''
rts\t''
rts-inverted\t''
kernel\t''
none\t''"
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and not __fish_seen_subcommand_from read write send recv scan purge monitor identify diagnose check" -l as -d 'Print the data as one value of this type; le has the low byte first, be the high. On PBUS, none only checks the reply\'s code' -r -f -a "u8\t''
i8\t''
u16le\t''
u16be\t''
i16le\t''
i16be\t''
u32le\t''
u32be\t''
i32le\t''
i32be\t''
f32le\t''
f32be\t''
text\t''
none\t''"
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and not __fish_seen_subcommand_from read write send recv scan purge monitor identify diagnose check" -l at -d 'Where in the data the value starts [default: 0]' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and not __fish_seen_subcommand_from read write send recv scan purge monitor identify diagnose check" -l bit -d 'Print one bit of the value, as 0 or 1' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and not __fish_seen_subcommand_from read write send recv scan purge monitor identify diagnose check" -l scale -d 'Multiply the value by this, such as 0.1 or 1/800' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and not __fish_seen_subcommand_from read write send recv scan purge monitor identify diagnose check" -l offset -d 'Then add this' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and not __fish_seen_subcommand_from read write send recv scan purge monitor identify diagnose check" -l json -d 'Short for --format json: one object a line'
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and not __fish_seen_subcommand_from read write send recv scan purge monitor identify diagnose check" -l no-header -d 'Leave out CSV\'s header row, for appending to a file'
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and not __fish_seen_subcommand_from read write send recv scan purge monitor identify diagnose check" -l changes -d 'In a repeating run, print a result only when it differs from the last one printed'
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and not __fish_seen_subcommand_from read write send recv scan purge monitor identify diagnose check" -l strict -d 'Exit 7 if a result comes with a doubt: unsure, ambiguous, repeated or gap'
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and not __fish_seen_subcommand_from read write send recv scan purge monitor identify diagnose check" -l trace -d 'Explain the traffic on stderr'
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and not __fish_seen_subcommand_from read write send recv scan purge monitor identify diagnose check" -l hex -d 'Read data as bare hex: de 6f 54, de6f54 or DE:6F:54. Addresses, command codes and typed values such as i16le:215 still need 0x'
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and not __fish_seen_subcommand_from read write send recv scan purge monitor identify diagnose check" -s v -l verbose -d 'Say more on stderr; twice for still more'
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and not __fish_seen_subcommand_from read write send recv scan purge monitor identify diagnose check" -s q -l quiet -d 'Say nothing on stderr but errors, and that a fault may have doubled or lost data'
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and not __fish_seen_subcommand_from read write send recv scan purge monitor identify diagnose check" -s h -l help -d 'Print help'
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and not __fish_seen_subcommand_from read write send recv scan purge monitor identify diagnose check" -f -a "read" -d 'Read one packet, which consumes it'
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and not __fish_seen_subcommand_from read write send recv scan purge monitor identify diagnose check" -f -a "write" -d 'Write one packet'
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and not __fish_seen_subcommand_from read write send recv scan purge monitor identify diagnose check" -f -a "send" -d 'Write a file as many packets'
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and not __fish_seen_subcommand_from read write send recv scan purge monitor identify diagnose check" -f -a "recv" -d 'Read packets to stdout, as raw bytes, until the unit is not ready'
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and not __fish_seen_subcommand_from read write send recv scan purge monitor identify diagnose check" -f -a "scan" -d 'List the units on the bus; this consumes and stores nothing, and works with any table'
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and not __fish_seen_subcommand_from read write send recv scan purge monitor identify diagnose check" -f -a "purge" -d 'End whatever transfer a unit is caught in'
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and not __fish_seen_subcommand_from read write send recv scan purge monitor identify diagnose check" -f -a "monitor" -d 'Explain the traffic on the bus, without ever sending'
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and not __fish_seen_subcommand_from read write send recv scan purge monitor identify diagnose check" -f -a "identify" -d 'Work out a unit\'s CRC table, from a recording or by asking; its reads then consume the unit\'s data'
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and not __fish_seen_subcommand_from read write send recv scan purge monitor identify diagnose check" -f -a "diagnose" -d 'Find out why the bus does not answer, and print the options that work'
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and not __fish_seen_subcommand_from read write send recv scan purge monitor identify diagnose check" -f -a "check" -d 'Try each rule of the protocol on a unit; its reads consume the unit\'s data'
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from read" -s d -l device -d 'An address, or a list with ranges such as 1,3,5-7' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from read" -l crc -d 'The CRC table: a polynomial such as 0x07 or 0x31:reflected, or a file of 256 values' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from read" -l crc-style -d 'How the table is applied' -r -f -a "chained\t''
xor\t''"
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from read" -l phase -d 'The phase of the first transfer [default: where the last run on this port left the unit]' -r -f -a "normal\t''
inverted\t''"
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from read" -l busy-timeout -d 'How long to wait for a unit that is not ready [default: 10s for send and identify, 0 for write]' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from read" -s s -l port -d 'A serial port, tcp://HOST:PORT or rfc2217://HOST:PORT for a serial server, `w1` or `w1:N` for Linux\'s own 1-Wire bus, `sim` for a built-in bus, or `sim:FILE` for a scenario' -r -F
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from read" -s b -l baud -d 'Line speed [default: pbus 2400, isr 38400, an10250 9600]' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from read" -l echo -d 'Whether the port hears its own bytes' -r -f -a "auto\t''
on\t''
off\t''"
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from read" -l rts-lead -d 'Extra time with the transmitter on, before a frame' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from read" -l rts-hold -d 'Extra time with the transmitter on, after a frame' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from read" -l wait -d 'How long to queue for a port that is in use' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from read" -l timeout -d 'How late an answer may be, beyond its time on the wire [default: the protocol\'s allowance, plus room for a UART\'s FIFO and a 16 ms USB bridge]' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from read" -l retries -d 'Further attempts after a fault; each protocol\'s --help says what may be repeated' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from read" -l every -d 'Repeat on a fixed schedule, such as 500ms or 2s; 0 is back to back' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from read" -s n -l count -d 'Stop after N rounds, or N frames; alone, it repeats back to back' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from read" -l format -d 'The form of results' -r -f -a "text\t''
json\t''
csv\t''"
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from read" -l capture -d 'Log the raw traffic to a file, for `multidrop decode`' -r -F
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from read" -l direction -d 'What switches the transmitter; auto is kernel RS-485 mode if that is on, else RTS, else none. For a GPIO, give gpio:CHIP:LINE or gpio-inverted:CHIP:LINE' -r -f -a "auto\t''
rts\t''
rts-inverted\t''
kernel\t''
none\t''"
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from read" -l as -d 'Print the data as one value of this type; le has the low byte first, be the high. On PBUS, none only checks the reply\'s code' -r -f -a "u8\t''
i8\t''
u16le\t''
u16be\t''
i16le\t''
i16be\t''
u32le\t''
u32be\t''
i32le\t''
i32be\t''
f32le\t''
f32be\t''
text\t''
none\t''"
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from read" -l at -d 'Where in the data the value starts [default: 0]' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from read" -l bit -d 'Print one bit of the value, as 0 or 1' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from read" -l scale -d 'Multiply the value by this, such as 0.1 or 1/800' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from read" -l offset -d 'Then add this' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from read" -l json -d 'Short for --format json: one object a line'
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from read" -l no-header -d 'Leave out CSV\'s header row, for appending to a file'
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from read" -l changes -d 'In a repeating run, print a result only when it differs from the last one printed'
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from read" -l strict -d 'Exit 7 if a result comes with a doubt: unsure, ambiguous, repeated or gap'
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from read" -l trace -d 'Explain the traffic on stderr'
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from read" -l hex -d 'Read data as bare hex: de 6f 54, de6f54 or DE:6F:54. Addresses, command codes and typed values such as i16le:215 still need 0x'
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from read" -s v -l verbose -d 'Say more on stderr; twice for still more'
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from read" -s q -l quiet -d 'Say nothing on stderr but errors, and that a fault may have doubled or lost data'
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from read" -s h -l help -d 'Print help'
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from write" -s d -l device -d 'An address, or a list with ranges such as 1,3,5-7' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from write" -l crc -d 'The CRC table: a polynomial such as 0x07 or 0x31:reflected, or a file of 256 values' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from write" -l crc-style -d 'How the table is applied' -r -f -a "chained\t''
xor\t''"
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from write" -l phase -d 'The phase of the first transfer [default: where the last run on this port left the unit]' -r -f -a "normal\t''
inverted\t''"
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from write" -l busy-timeout -d 'How long to wait for a unit that is not ready [default: 10s for send and identify, 0 for write]' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from write" -s s -l port -d 'A serial port, tcp://HOST:PORT or rfc2217://HOST:PORT for a serial server, `w1` or `w1:N` for Linux\'s own 1-Wire bus, `sim` for a built-in bus, or `sim:FILE` for a scenario' -r -F
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from write" -s b -l baud -d 'Line speed [default: pbus 2400, isr 38400, an10250 9600]' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from write" -l echo -d 'Whether the port hears its own bytes' -r -f -a "auto\t''
on\t''
off\t''"
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from write" -l rts-lead -d 'Extra time with the transmitter on, before a frame' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from write" -l rts-hold -d 'Extra time with the transmitter on, after a frame' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from write" -l wait -d 'How long to queue for a port that is in use' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from write" -l timeout -d 'How late an answer may be, beyond its time on the wire [default: the protocol\'s allowance, plus room for a UART\'s FIFO and a 16 ms USB bridge]' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from write" -l retries -d 'Further attempts after a fault; each protocol\'s --help says what may be repeated' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from write" -l every -d 'Repeat on a fixed schedule, such as 500ms or 2s; 0 is back to back' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from write" -s n -l count -d 'Stop after N rounds, or N frames; alone, it repeats back to back' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from write" -l format -d 'The form of results' -r -f -a "text\t''
json\t''
csv\t''"
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from write" -l capture -d 'Log the raw traffic to a file, for `multidrop decode`' -r -F
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from write" -l direction -d 'What switches the transmitter; auto is kernel RS-485 mode if that is on, else RTS, else none. For a GPIO, give gpio:CHIP:LINE or gpio-inverted:CHIP:LINE' -r -f -a "auto\t''
rts\t''
rts-inverted\t''
kernel\t''
none\t''"
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from write" -l as -d 'Print the data as one value of this type; le has the low byte first, be the high. On PBUS, none only checks the reply\'s code' -r -f -a "u8\t''
i8\t''
u16le\t''
u16be\t''
i16le\t''
i16be\t''
u32le\t''
u32be\t''
i32le\t''
i32be\t''
f32le\t''
f32be\t''
text\t''
none\t''"
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from write" -l at -d 'Where in the data the value starts [default: 0]' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from write" -l bit -d 'Print one bit of the value, as 0 or 1' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from write" -l scale -d 'Multiply the value by this, such as 0.1 or 1/800' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from write" -l offset -d 'Then add this' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from write" -l json -d 'Short for --format json: one object a line'
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from write" -l no-header -d 'Leave out CSV\'s header row, for appending to a file'
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from write" -l changes -d 'In a repeating run, print a result only when it differs from the last one printed'
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from write" -l strict -d 'Exit 7 if a result comes with a doubt: unsure, ambiguous, repeated or gap'
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from write" -l trace -d 'Explain the traffic on stderr'
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from write" -l hex -d 'Read data as bare hex: de 6f 54, de6f54 or DE:6F:54. Addresses, command codes and typed values such as i16le:215 still need 0x'
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from write" -s v -l verbose -d 'Say more on stderr; twice for still more'
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from write" -s q -l quiet -d 'Say nothing on stderr but errors, and that a fault may have doubled or lost data'
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from write" -s h -l help -d 'Print help'
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from send" -l pad -d 'Fill the last packet with this byte, if the length is no multiple of 4' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from send" -l skip -d 'Leave out this many bytes at the start, to resume a send that failed' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from send" -s d -l device -d 'An address, or a list with ranges such as 1,3,5-7' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from send" -l crc -d 'The CRC table: a polynomial such as 0x07 or 0x31:reflected, or a file of 256 values' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from send" -l crc-style -d 'How the table is applied' -r -f -a "chained\t''
xor\t''"
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from send" -l phase -d 'The phase of the first transfer [default: where the last run on this port left the unit]' -r -f -a "normal\t''
inverted\t''"
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from send" -l busy-timeout -d 'How long to wait for a unit that is not ready [default: 10s for send and identify, 0 for write]' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from send" -s s -l port -d 'A serial port, tcp://HOST:PORT or rfc2217://HOST:PORT for a serial server, `w1` or `w1:N` for Linux\'s own 1-Wire bus, `sim` for a built-in bus, or `sim:FILE` for a scenario' -r -F
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from send" -s b -l baud -d 'Line speed [default: pbus 2400, isr 38400, an10250 9600]' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from send" -l echo -d 'Whether the port hears its own bytes' -r -f -a "auto\t''
on\t''
off\t''"
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from send" -l rts-lead -d 'Extra time with the transmitter on, before a frame' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from send" -l rts-hold -d 'Extra time with the transmitter on, after a frame' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from send" -l wait -d 'How long to queue for a port that is in use' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from send" -l timeout -d 'How late an answer may be, beyond its time on the wire [default: the protocol\'s allowance, plus room for a UART\'s FIFO and a 16 ms USB bridge]' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from send" -l retries -d 'Further attempts after a fault; each protocol\'s --help says what may be repeated' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from send" -l every -d 'Repeat on a fixed schedule, such as 500ms or 2s; 0 is back to back' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from send" -s n -l count -d 'Stop after N rounds, or N frames; alone, it repeats back to back' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from send" -l format -d 'The form of results' -r -f -a "text\t''
json\t''
csv\t''"
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from send" -l capture -d 'Log the raw traffic to a file, for `multidrop decode`' -r -F
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from send" -l direction -d 'What switches the transmitter; auto is kernel RS-485 mode if that is on, else RTS, else none. For a GPIO, give gpio:CHIP:LINE or gpio-inverted:CHIP:LINE' -r -f -a "auto\t''
rts\t''
rts-inverted\t''
kernel\t''
none\t''"
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from send" -l as -d 'Print the data as one value of this type; le has the low byte first, be the high. On PBUS, none only checks the reply\'s code' -r -f -a "u8\t''
i8\t''
u16le\t''
u16be\t''
i16le\t''
i16be\t''
u32le\t''
u32be\t''
i32le\t''
i32be\t''
f32le\t''
f32be\t''
text\t''
none\t''"
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from send" -l at -d 'Where in the data the value starts [default: 0]' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from send" -l bit -d 'Print one bit of the value, as 0 or 1' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from send" -l scale -d 'Multiply the value by this, such as 0.1 or 1/800' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from send" -l offset -d 'Then add this' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from send" -l json -d 'Short for --format json: one object a line'
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from send" -l no-header -d 'Leave out CSV\'s header row, for appending to a file'
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from send" -l changes -d 'In a repeating run, print a result only when it differs from the last one printed'
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from send" -l strict -d 'Exit 7 if a result comes with a doubt: unsure, ambiguous, repeated or gap'
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from send" -l trace -d 'Explain the traffic on stderr'
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from send" -l hex -d 'Read data as bare hex: de 6f 54, de6f54 or DE:6F:54. Addresses, command codes and typed values such as i16le:215 still need 0x'
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from send" -s v -l verbose -d 'Say more on stderr; twice for still more'
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from send" -s q -l quiet -d 'Say nothing on stderr but errors, and that a fault may have doubled or lost data'
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from send" -s h -l help -d 'Print help'
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from recv" -l packets -d 'Stop after this many' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from recv" -s d -l device -d 'An address, or a list with ranges such as 1,3,5-7' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from recv" -l crc -d 'The CRC table: a polynomial such as 0x07 or 0x31:reflected, or a file of 256 values' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from recv" -l crc-style -d 'How the table is applied' -r -f -a "chained\t''
xor\t''"
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from recv" -l phase -d 'The phase of the first transfer [default: where the last run on this port left the unit]' -r -f -a "normal\t''
inverted\t''"
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from recv" -l busy-timeout -d 'How long to wait for a unit that is not ready [default: 10s for send and identify, 0 for write]' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from recv" -s s -l port -d 'A serial port, tcp://HOST:PORT or rfc2217://HOST:PORT for a serial server, `w1` or `w1:N` for Linux\'s own 1-Wire bus, `sim` for a built-in bus, or `sim:FILE` for a scenario' -r -F
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from recv" -s b -l baud -d 'Line speed [default: pbus 2400, isr 38400, an10250 9600]' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from recv" -l echo -d 'Whether the port hears its own bytes' -r -f -a "auto\t''
on\t''
off\t''"
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from recv" -l rts-lead -d 'Extra time with the transmitter on, before a frame' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from recv" -l rts-hold -d 'Extra time with the transmitter on, after a frame' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from recv" -l wait -d 'How long to queue for a port that is in use' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from recv" -l timeout -d 'How late an answer may be, beyond its time on the wire [default: the protocol\'s allowance, plus room for a UART\'s FIFO and a 16 ms USB bridge]' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from recv" -l retries -d 'Further attempts after a fault; each protocol\'s --help says what may be repeated' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from recv" -l every -d 'Repeat on a fixed schedule, such as 500ms or 2s; 0 is back to back' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from recv" -s n -l count -d 'Stop after N rounds, or N frames; alone, it repeats back to back' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from recv" -l format -d 'The form of results' -r -f -a "text\t''
json\t''
csv\t''"
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from recv" -l capture -d 'Log the raw traffic to a file, for `multidrop decode`' -r -F
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from recv" -l direction -d 'What switches the transmitter; auto is kernel RS-485 mode if that is on, else RTS, else none. For a GPIO, give gpio:CHIP:LINE or gpio-inverted:CHIP:LINE' -r -f -a "auto\t''
rts\t''
rts-inverted\t''
kernel\t''
none\t''"
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from recv" -l as -d 'Print the data as one value of this type; le has the low byte first, be the high. On PBUS, none only checks the reply\'s code' -r -f -a "u8\t''
i8\t''
u16le\t''
u16be\t''
i16le\t''
i16be\t''
u32le\t''
u32be\t''
i32le\t''
i32be\t''
f32le\t''
f32be\t''
text\t''
none\t''"
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from recv" -l at -d 'Where in the data the value starts [default: 0]' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from recv" -l bit -d 'Print one bit of the value, as 0 or 1' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from recv" -l scale -d 'Multiply the value by this, such as 0.1 or 1/800' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from recv" -l offset -d 'Then add this' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from recv" -l json -d 'Short for --format json: one object a line'
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from recv" -l no-header -d 'Leave out CSV\'s header row, for appending to a file'
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from recv" -l changes -d 'In a repeating run, print a result only when it differs from the last one printed'
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from recv" -l strict -d 'Exit 7 if a result comes with a doubt: unsure, ambiguous, repeated or gap'
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from recv" -l trace -d 'Explain the traffic on stderr'
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from recv" -l hex -d 'Read data as bare hex: de 6f 54, de6f54 or DE:6F:54. Addresses, command codes and typed values such as i16le:215 still need 0x'
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from recv" -s v -l verbose -d 'Say more on stderr; twice for still more'
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from recv" -s q -l quiet -d 'Say nothing on stderr but errors, and that a fault may have doubled or lost data'
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from recv" -s h -l help -d 'Print help'
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from scan" -s d -l device -d 'An address, or a list with ranges such as 1,3,5-7' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from scan" -l crc -d 'The CRC table: a polynomial such as 0x07 or 0x31:reflected, or a file of 256 values' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from scan" -l crc-style -d 'How the table is applied' -r -f -a "chained\t''
xor\t''"
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from scan" -l phase -d 'The phase of the first transfer [default: where the last run on this port left the unit]' -r -f -a "normal\t''
inverted\t''"
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from scan" -l busy-timeout -d 'How long to wait for a unit that is not ready [default: 10s for send and identify, 0 for write]' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from scan" -s s -l port -d 'A serial port, tcp://HOST:PORT or rfc2217://HOST:PORT for a serial server, `w1` or `w1:N` for Linux\'s own 1-Wire bus, `sim` for a built-in bus, or `sim:FILE` for a scenario' -r -F
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from scan" -s b -l baud -d 'Line speed [default: pbus 2400, isr 38400, an10250 9600]' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from scan" -l echo -d 'Whether the port hears its own bytes' -r -f -a "auto\t''
on\t''
off\t''"
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from scan" -l rts-lead -d 'Extra time with the transmitter on, before a frame' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from scan" -l rts-hold -d 'Extra time with the transmitter on, after a frame' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from scan" -l wait -d 'How long to queue for a port that is in use' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from scan" -l timeout -d 'How late an answer may be, beyond its time on the wire [default: the protocol\'s allowance, plus room for a UART\'s FIFO and a 16 ms USB bridge]' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from scan" -l retries -d 'Further attempts after a fault; each protocol\'s --help says what may be repeated' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from scan" -l every -d 'Repeat on a fixed schedule, such as 500ms or 2s; 0 is back to back' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from scan" -s n -l count -d 'Stop after N rounds, or N frames; alone, it repeats back to back' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from scan" -l format -d 'The form of results' -r -f -a "text\t''
json\t''
csv\t''"
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from scan" -l capture -d 'Log the raw traffic to a file, for `multidrop decode`' -r -F
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from scan" -l direction -d 'What switches the transmitter; auto is kernel RS-485 mode if that is on, else RTS, else none. For a GPIO, give gpio:CHIP:LINE or gpio-inverted:CHIP:LINE' -r -f -a "auto\t''
rts\t''
rts-inverted\t''
kernel\t''
none\t''"
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from scan" -l as -d 'Print the data as one value of this type; le has the low byte first, be the high. On PBUS, none only checks the reply\'s code' -r -f -a "u8\t''
i8\t''
u16le\t''
u16be\t''
i16le\t''
i16be\t''
u32le\t''
u32be\t''
i32le\t''
i32be\t''
f32le\t''
f32be\t''
text\t''
none\t''"
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from scan" -l at -d 'Where in the data the value starts [default: 0]' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from scan" -l bit -d 'Print one bit of the value, as 0 or 1' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from scan" -l scale -d 'Multiply the value by this, such as 0.1 or 1/800' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from scan" -l offset -d 'Then add this' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from scan" -l json -d 'Short for --format json: one object a line'
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from scan" -l no-header -d 'Leave out CSV\'s header row, for appending to a file'
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from scan" -l changes -d 'In a repeating run, print a result only when it differs from the last one printed'
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from scan" -l strict -d 'Exit 7 if a result comes with a doubt: unsure, ambiguous, repeated or gap'
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from scan" -l trace -d 'Explain the traffic on stderr'
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from scan" -l hex -d 'Read data as bare hex: de 6f 54, de6f54 or DE:6F:54. Addresses, command codes and typed values such as i16le:215 still need 0x'
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from scan" -s v -l verbose -d 'Say more on stderr; twice for still more'
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from scan" -s q -l quiet -d 'Say nothing on stderr but errors, and that a fault may have doubled or lost data'
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from scan" -s h -l help -d 'Print help'
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from purge" -s d -l device -d 'An address, or a list with ranges such as 1,3,5-7' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from purge" -l crc -d 'The CRC table: a polynomial such as 0x07 or 0x31:reflected, or a file of 256 values' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from purge" -l crc-style -d 'How the table is applied' -r -f -a "chained\t''
xor\t''"
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from purge" -l phase -d 'The phase of the first transfer [default: where the last run on this port left the unit]' -r -f -a "normal\t''
inverted\t''"
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from purge" -l busy-timeout -d 'How long to wait for a unit that is not ready [default: 10s for send and identify, 0 for write]' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from purge" -s s -l port -d 'A serial port, tcp://HOST:PORT or rfc2217://HOST:PORT for a serial server, `w1` or `w1:N` for Linux\'s own 1-Wire bus, `sim` for a built-in bus, or `sim:FILE` for a scenario' -r -F
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from purge" -s b -l baud -d 'Line speed [default: pbus 2400, isr 38400, an10250 9600]' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from purge" -l echo -d 'Whether the port hears its own bytes' -r -f -a "auto\t''
on\t''
off\t''"
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from purge" -l rts-lead -d 'Extra time with the transmitter on, before a frame' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from purge" -l rts-hold -d 'Extra time with the transmitter on, after a frame' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from purge" -l wait -d 'How long to queue for a port that is in use' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from purge" -l timeout -d 'How late an answer may be, beyond its time on the wire [default: the protocol\'s allowance, plus room for a UART\'s FIFO and a 16 ms USB bridge]' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from purge" -l retries -d 'Further attempts after a fault; each protocol\'s --help says what may be repeated' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from purge" -l every -d 'Repeat on a fixed schedule, such as 500ms or 2s; 0 is back to back' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from purge" -s n -l count -d 'Stop after N rounds, or N frames; alone, it repeats back to back' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from purge" -l format -d 'The form of results' -r -f -a "text\t''
json\t''
csv\t''"
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from purge" -l capture -d 'Log the raw traffic to a file, for `multidrop decode`' -r -F
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from purge" -l direction -d 'What switches the transmitter; auto is kernel RS-485 mode if that is on, else RTS, else none. For a GPIO, give gpio:CHIP:LINE or gpio-inverted:CHIP:LINE' -r -f -a "auto\t''
rts\t''
rts-inverted\t''
kernel\t''
none\t''"
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from purge" -l as -d 'Print the data as one value of this type; le has the low byte first, be the high. On PBUS, none only checks the reply\'s code' -r -f -a "u8\t''
i8\t''
u16le\t''
u16be\t''
i16le\t''
i16be\t''
u32le\t''
u32be\t''
i32le\t''
i32be\t''
f32le\t''
f32be\t''
text\t''
none\t''"
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from purge" -l at -d 'Where in the data the value starts [default: 0]' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from purge" -l bit -d 'Print one bit of the value, as 0 or 1' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from purge" -l scale -d 'Multiply the value by this, such as 0.1 or 1/800' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from purge" -l offset -d 'Then add this' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from purge" -l json -d 'Short for --format json: one object a line'
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from purge" -l no-header -d 'Leave out CSV\'s header row, for appending to a file'
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from purge" -l changes -d 'In a repeating run, print a result only when it differs from the last one printed'
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from purge" -l strict -d 'Exit 7 if a result comes with a doubt: unsure, ambiguous, repeated or gap'
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from purge" -l trace -d 'Explain the traffic on stderr'
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from purge" -l hex -d 'Read data as bare hex: de 6f 54, de6f54 or DE:6F:54. Addresses, command codes and typed values such as i16le:215 still need 0x'
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from purge" -s v -l verbose -d 'Say more on stderr; twice for still more'
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from purge" -s q -l quiet -d 'Say nothing on stderr but errors, and that a fault may have doubled or lost data'
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from purge" -s h -l help -d 'Print help'
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from monitor" -s d -l device -d 'An address, or a list with ranges such as 1,3,5-7' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from monitor" -l crc -d 'The CRC table: a polynomial such as 0x07 or 0x31:reflected, or a file of 256 values' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from monitor" -l crc-style -d 'How the table is applied' -r -f -a "chained\t''
xor\t''"
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from monitor" -l phase -d 'The phase of the first transfer [default: where the last run on this port left the unit]' -r -f -a "normal\t''
inverted\t''"
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from monitor" -l busy-timeout -d 'How long to wait for a unit that is not ready [default: 10s for send and identify, 0 for write]' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from monitor" -s s -l port -d 'A serial port, tcp://HOST:PORT or rfc2217://HOST:PORT for a serial server, `w1` or `w1:N` for Linux\'s own 1-Wire bus, `sim` for a built-in bus, or `sim:FILE` for a scenario' -r -F
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from monitor" -s b -l baud -d 'Line speed [default: pbus 2400, isr 38400, an10250 9600]' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from monitor" -l echo -d 'Whether the port hears its own bytes' -r -f -a "auto\t''
on\t''
off\t''"
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from monitor" -l rts-lead -d 'Extra time with the transmitter on, before a frame' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from monitor" -l rts-hold -d 'Extra time with the transmitter on, after a frame' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from monitor" -l wait -d 'How long to queue for a port that is in use' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from monitor" -l timeout -d 'How late an answer may be, beyond its time on the wire [default: the protocol\'s allowance, plus room for a UART\'s FIFO and a 16 ms USB bridge]' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from monitor" -l retries -d 'Further attempts after a fault; each protocol\'s --help says what may be repeated' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from monitor" -l every -d 'Repeat on a fixed schedule, such as 500ms or 2s; 0 is back to back' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from monitor" -s n -l count -d 'Stop after N rounds, or N frames; alone, it repeats back to back' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from monitor" -l format -d 'The form of results' -r -f -a "text\t''
json\t''
csv\t''"
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from monitor" -l capture -d 'Log the raw traffic to a file, for `multidrop decode`' -r -F
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from monitor" -l direction -d 'What switches the transmitter; auto is kernel RS-485 mode if that is on, else RTS, else none. For a GPIO, give gpio:CHIP:LINE or gpio-inverted:CHIP:LINE' -r -f -a "auto\t''
rts\t''
rts-inverted\t''
kernel\t''
none\t''"
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from monitor" -l as -d 'Print the data as one value of this type; le has the low byte first, be the high. On PBUS, none only checks the reply\'s code' -r -f -a "u8\t''
i8\t''
u16le\t''
u16be\t''
i16le\t''
i16be\t''
u32le\t''
u32be\t''
i32le\t''
i32be\t''
f32le\t''
f32be\t''
text\t''
none\t''"
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from monitor" -l at -d 'Where in the data the value starts [default: 0]' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from monitor" -l bit -d 'Print one bit of the value, as 0 or 1' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from monitor" -l scale -d 'Multiply the value by this, such as 0.1 or 1/800' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from monitor" -l offset -d 'Then add this' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from monitor" -l json -d 'Short for --format json: one object a line'
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from monitor" -l no-header -d 'Leave out CSV\'s header row, for appending to a file'
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from monitor" -l changes -d 'In a repeating run, print a result only when it differs from the last one printed'
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from monitor" -l strict -d 'Exit 7 if a result comes with a doubt: unsure, ambiguous, repeated or gap'
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from monitor" -l trace -d 'Explain the traffic on stderr'
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from monitor" -l hex -d 'Read data as bare hex: de 6f 54, de6f54 or DE:6F:54. Addresses, command codes and typed values such as i16le:215 still need 0x'
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from monitor" -s v -l verbose -d 'Say more on stderr; twice for still more'
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from monitor" -s q -l quiet -d 'Say nothing on stderr but errors, and that a fault may have doubled or lost data'
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from monitor" -s h -l help -d 'Print help'
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from identify" -l recording -d 'Use another master\'s traffic, and send nothing: a capture, a hex dump, raw bytes or a sigrok session' -r -F
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from identify" -l channel -d 'The channel of the bus in a sigrok session [default: the only one that carries characters]' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from identify" -s d -l device -d 'An address, or a list with ranges such as 1,3,5-7' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from identify" -l crc -d 'The CRC table: a polynomial such as 0x07 or 0x31:reflected, or a file of 256 values' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from identify" -l crc-style -d 'How the table is applied' -r -f -a "chained\t''
xor\t''"
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from identify" -l phase -d 'The phase of the first transfer [default: where the last run on this port left the unit]' -r -f -a "normal\t''
inverted\t''"
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from identify" -l busy-timeout -d 'How long to wait for a unit that is not ready [default: 10s for send and identify, 0 for write]' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from identify" -s s -l port -d 'A serial port, tcp://HOST:PORT or rfc2217://HOST:PORT for a serial server, `w1` or `w1:N` for Linux\'s own 1-Wire bus, `sim` for a built-in bus, or `sim:FILE` for a scenario' -r -F
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from identify" -s b -l baud -d 'Line speed [default: pbus 2400, isr 38400, an10250 9600]' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from identify" -l echo -d 'Whether the port hears its own bytes' -r -f -a "auto\t''
on\t''
off\t''"
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from identify" -l rts-lead -d 'Extra time with the transmitter on, before a frame' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from identify" -l rts-hold -d 'Extra time with the transmitter on, after a frame' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from identify" -l wait -d 'How long to queue for a port that is in use' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from identify" -l timeout -d 'How late an answer may be, beyond its time on the wire [default: the protocol\'s allowance, plus room for a UART\'s FIFO and a 16 ms USB bridge]' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from identify" -l retries -d 'Further attempts after a fault; each protocol\'s --help says what may be repeated' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from identify" -l every -d 'Repeat on a fixed schedule, such as 500ms or 2s; 0 is back to back' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from identify" -s n -l count -d 'Stop after N rounds, or N frames; alone, it repeats back to back' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from identify" -l format -d 'The form of results' -r -f -a "text\t''
json\t''
csv\t''"
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from identify" -l capture -d 'Log the raw traffic to a file, for `multidrop decode`' -r -F
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from identify" -l direction -d 'What switches the transmitter; auto is kernel RS-485 mode if that is on, else RTS, else none. For a GPIO, give gpio:CHIP:LINE or gpio-inverted:CHIP:LINE' -r -f -a "auto\t''
rts\t''
rts-inverted\t''
kernel\t''
none\t''"
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from identify" -l as -d 'Print the data as one value of this type; le has the low byte first, be the high. On PBUS, none only checks the reply\'s code' -r -f -a "u8\t''
i8\t''
u16le\t''
u16be\t''
i16le\t''
i16be\t''
u32le\t''
u32be\t''
i32le\t''
i32be\t''
f32le\t''
f32be\t''
text\t''
none\t''"
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from identify" -l at -d 'Where in the data the value starts [default: 0]' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from identify" -l bit -d 'Print one bit of the value, as 0 or 1' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from identify" -l scale -d 'Multiply the value by this, such as 0.1 or 1/800' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from identify" -l offset -d 'Then add this' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from identify" -l json -d 'Short for --format json: one object a line'
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from identify" -l no-header -d 'Leave out CSV\'s header row, for appending to a file'
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from identify" -l changes -d 'In a repeating run, print a result only when it differs from the last one printed'
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from identify" -l strict -d 'Exit 7 if a result comes with a doubt: unsure, ambiguous, repeated or gap'
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from identify" -l trace -d 'Explain the traffic on stderr'
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from identify" -l hex -d 'Read data as bare hex: de 6f 54, de6f54 or DE:6F:54. Addresses, command codes and typed values such as i16le:215 still need 0x'
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from identify" -s v -l verbose -d 'Say more on stderr; twice for still more'
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from identify" -s q -l quiet -d 'Say nothing on stderr but errors, and that a fault may have doubled or lost data'
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from identify" -s h -l help -d 'Print help'
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from diagnose" -s d -l device -d 'An address, or a list with ranges such as 1,3,5-7' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from diagnose" -l crc -d 'The CRC table: a polynomial such as 0x07 or 0x31:reflected, or a file of 256 values' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from diagnose" -l crc-style -d 'How the table is applied' -r -f -a "chained\t''
xor\t''"
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from diagnose" -l phase -d 'The phase of the first transfer [default: where the last run on this port left the unit]' -r -f -a "normal\t''
inverted\t''"
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from diagnose" -l busy-timeout -d 'How long to wait for a unit that is not ready [default: 10s for send and identify, 0 for write]' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from diagnose" -s s -l port -d 'A serial port, tcp://HOST:PORT or rfc2217://HOST:PORT for a serial server, `w1` or `w1:N` for Linux\'s own 1-Wire bus, `sim` for a built-in bus, or `sim:FILE` for a scenario' -r -F
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from diagnose" -s b -l baud -d 'Line speed [default: pbus 2400, isr 38400, an10250 9600]' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from diagnose" -l echo -d 'Whether the port hears its own bytes' -r -f -a "auto\t''
on\t''
off\t''"
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from diagnose" -l rts-lead -d 'Extra time with the transmitter on, before a frame' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from diagnose" -l rts-hold -d 'Extra time with the transmitter on, after a frame' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from diagnose" -l wait -d 'How long to queue for a port that is in use' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from diagnose" -l timeout -d 'How late an answer may be, beyond its time on the wire [default: the protocol\'s allowance, plus room for a UART\'s FIFO and a 16 ms USB bridge]' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from diagnose" -l retries -d 'Further attempts after a fault; each protocol\'s --help says what may be repeated' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from diagnose" -l every -d 'Repeat on a fixed schedule, such as 500ms or 2s; 0 is back to back' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from diagnose" -s n -l count -d 'Stop after N rounds, or N frames; alone, it repeats back to back' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from diagnose" -l format -d 'The form of results' -r -f -a "text\t''
json\t''
csv\t''"
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from diagnose" -l capture -d 'Log the raw traffic to a file, for `multidrop decode`' -r -F
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from diagnose" -l direction -d 'What switches the transmitter; auto is kernel RS-485 mode if that is on, else RTS, else none. For a GPIO, give gpio:CHIP:LINE or gpio-inverted:CHIP:LINE' -r -f -a "auto\t''
rts\t''
rts-inverted\t''
kernel\t''
none\t''"
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from diagnose" -l as -d 'Print the data as one value of this type; le has the low byte first, be the high. On PBUS, none only checks the reply\'s code' -r -f -a "u8\t''
i8\t''
u16le\t''
u16be\t''
i16le\t''
i16be\t''
u32le\t''
u32be\t''
i32le\t''
i32be\t''
f32le\t''
f32be\t''
text\t''
none\t''"
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from diagnose" -l at -d 'Where in the data the value starts [default: 0]' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from diagnose" -l bit -d 'Print one bit of the value, as 0 or 1' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from diagnose" -l scale -d 'Multiply the value by this, such as 0.1 or 1/800' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from diagnose" -l offset -d 'Then add this' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from diagnose" -l json -d 'Short for --format json: one object a line'
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from diagnose" -l no-header -d 'Leave out CSV\'s header row, for appending to a file'
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from diagnose" -l changes -d 'In a repeating run, print a result only when it differs from the last one printed'
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from diagnose" -l strict -d 'Exit 7 if a result comes with a doubt: unsure, ambiguous, repeated or gap'
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from diagnose" -l trace -d 'Explain the traffic on stderr'
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from diagnose" -l hex -d 'Read data as bare hex: de 6f 54, de6f54 or DE:6F:54. Addresses, command codes and typed values such as i16le:215 still need 0x'
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from diagnose" -s v -l verbose -d 'Say more on stderr; twice for still more'
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from diagnose" -s q -l quiet -d 'Say nothing on stderr but errors, and that a fault may have doubled or lost data'
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from diagnose" -s h -l help -d 'Print help'
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from check" -l junit -d 'Also write the results here, as JUnit XML' -r -F
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from check" -s d -l device -d 'An address, or a list with ranges such as 1,3,5-7' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from check" -l crc -d 'The CRC table: a polynomial such as 0x07 or 0x31:reflected, or a file of 256 values' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from check" -l crc-style -d 'How the table is applied' -r -f -a "chained\t''
xor\t''"
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from check" -l phase -d 'The phase of the first transfer [default: where the last run on this port left the unit]' -r -f -a "normal\t''
inverted\t''"
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from check" -l busy-timeout -d 'How long to wait for a unit that is not ready [default: 10s for send and identify, 0 for write]' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from check" -s s -l port -d 'A serial port, tcp://HOST:PORT or rfc2217://HOST:PORT for a serial server, `w1` or `w1:N` for Linux\'s own 1-Wire bus, `sim` for a built-in bus, or `sim:FILE` for a scenario' -r -F
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from check" -s b -l baud -d 'Line speed [default: pbus 2400, isr 38400, an10250 9600]' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from check" -l echo -d 'Whether the port hears its own bytes' -r -f -a "auto\t''
on\t''
off\t''"
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from check" -l rts-lead -d 'Extra time with the transmitter on, before a frame' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from check" -l rts-hold -d 'Extra time with the transmitter on, after a frame' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from check" -l wait -d 'How long to queue for a port that is in use' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from check" -l timeout -d 'How late an answer may be, beyond its time on the wire [default: the protocol\'s allowance, plus room for a UART\'s FIFO and a 16 ms USB bridge]' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from check" -l retries -d 'Further attempts after a fault; each protocol\'s --help says what may be repeated' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from check" -l every -d 'Repeat on a fixed schedule, such as 500ms or 2s; 0 is back to back' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from check" -s n -l count -d 'Stop after N rounds, or N frames; alone, it repeats back to back' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from check" -l format -d 'The form of results' -r -f -a "text\t''
json\t''
csv\t''"
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from check" -l capture -d 'Log the raw traffic to a file, for `multidrop decode`' -r -F
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from check" -l direction -d 'What switches the transmitter; auto is kernel RS-485 mode if that is on, else RTS, else none. For a GPIO, give gpio:CHIP:LINE or gpio-inverted:CHIP:LINE' -r -f -a "auto\t''
rts\t''
rts-inverted\t''
kernel\t''
none\t''"
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from check" -l as -d 'Print the data as one value of this type; le has the low byte first, be the high. On PBUS, none only checks the reply\'s code' -r -f -a "u8\t''
i8\t''
u16le\t''
u16be\t''
i16le\t''
i16be\t''
u32le\t''
u32be\t''
i32le\t''
i32be\t''
f32le\t''
f32be\t''
text\t''
none\t''"
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from check" -l at -d 'Where in the data the value starts [default: 0]' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from check" -l bit -d 'Print one bit of the value, as 0 or 1' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from check" -l scale -d 'Multiply the value by this, such as 0.1 or 1/800' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from check" -l offset -d 'Then add this' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from check" -l write -d 'Also try the rules that need a write; the unit then stores several packets of zeros'
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from check" -l json -d 'Short for --format json: one object a line'
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from check" -l no-header -d 'Leave out CSV\'s header row, for appending to a file'
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from check" -l changes -d 'In a repeating run, print a result only when it differs from the last one printed'
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from check" -l strict -d 'Exit 7 if a result comes with a doubt: unsure, ambiguous, repeated or gap'
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from check" -l trace -d 'Explain the traffic on stderr'
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from check" -l hex -d 'Read data as bare hex: de 6f 54, de6f54 or DE:6F:54. Addresses, command codes and typed values such as i16le:215 still need 0x'
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from check" -s v -l verbose -d 'Say more on stderr; twice for still more'
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from check" -s q -l quiet -d 'Say nothing on stderr but errors, and that a fault may have doubled or lost data'
complete -c multidrop -n "__fish_multidrop_using_subcommand isr; and __fish_seen_subcommand_from check" -s h -l help -d 'Print help'
complete -c multidrop -n "__fish_multidrop_using_subcommand an10250; and not __fish_seen_subcommand_from send listen scan monitor check" -s d -l device -d 'An address, or a list with ranges such as 1,3,5-7' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand an10250; and not __fish_seen_subcommand_from send listen scan monitor check" -l ninth-bit -d 'How the ninth bit is carried; auto is escaped on a pty, else stick where the driver has it, else parity' -r -f -a "auto\t''
stick\t''
parity\t''
escaped\t''"
complete -c multidrop -n "__fish_multidrop_using_subcommand an10250; and not __fish_seen_subcommand_from send listen scan monitor check" -l from -d 'The sender\'s own address, for --extended' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand an10250; and not __fish_seen_subcommand_from send listen scan monitor check" -s s -l port -d 'A serial port, tcp://HOST:PORT or rfc2217://HOST:PORT for a serial server, `w1` or `w1:N` for Linux\'s own 1-Wire bus, `sim` for a built-in bus, or `sim:FILE` for a scenario' -r -F
complete -c multidrop -n "__fish_multidrop_using_subcommand an10250; and not __fish_seen_subcommand_from send listen scan monitor check" -s b -l baud -d 'Line speed [default: pbus 2400, isr 38400, an10250 9600]' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand an10250; and not __fish_seen_subcommand_from send listen scan monitor check" -l echo -d 'Whether the port hears its own bytes' -r -f -a "auto\t''
on\t''
off\t''"
complete -c multidrop -n "__fish_multidrop_using_subcommand an10250; and not __fish_seen_subcommand_from send listen scan monitor check" -l rts-lead -d 'Extra time with the transmitter on, before a frame' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand an10250; and not __fish_seen_subcommand_from send listen scan monitor check" -l rts-hold -d 'Extra time with the transmitter on, after a frame' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand an10250; and not __fish_seen_subcommand_from send listen scan monitor check" -l wait -d 'How long to queue for a port that is in use' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand an10250; and not __fish_seen_subcommand_from send listen scan monitor check" -l timeout -d 'How late an answer may be, beyond its time on the wire [default: the protocol\'s allowance, plus room for a UART\'s FIFO and a 16 ms USB bridge]' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand an10250; and not __fish_seen_subcommand_from send listen scan monitor check" -l retries -d 'Further attempts after a fault; each protocol\'s --help says what may be repeated' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand an10250; and not __fish_seen_subcommand_from send listen scan monitor check" -l every -d 'Repeat on a fixed schedule, such as 500ms or 2s; 0 is back to back' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand an10250; and not __fish_seen_subcommand_from send listen scan monitor check" -s n -l count -d 'Stop after N rounds, or N frames; alone, it repeats back to back' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand an10250; and not __fish_seen_subcommand_from send listen scan monitor check" -l format -d 'The form of results' -r -f -a "text\t''
json\t''
csv\t''"
complete -c multidrop -n "__fish_multidrop_using_subcommand an10250; and not __fish_seen_subcommand_from send listen scan monitor check" -l capture -d 'Log the raw traffic to a file, for `multidrop decode`' -r -F
complete -c multidrop -n "__fish_multidrop_using_subcommand an10250; and not __fish_seen_subcommand_from send listen scan monitor check" -l direction -d 'What switches the transmitter; auto is kernel RS-485 mode if that is on, else RTS, else none. For a GPIO, give gpio:CHIP:LINE or gpio-inverted:CHIP:LINE' -r -f -a "auto\t''
rts\t''
rts-inverted\t''
kernel\t''
none\t''"
complete -c multidrop -n "__fish_multidrop_using_subcommand an10250; and not __fish_seen_subcommand_from send listen scan monitor check" -l as -d 'Print the data as one value of this type; le has the low byte first, be the high. On PBUS, none only checks the reply\'s code' -r -f -a "u8\t''
i8\t''
u16le\t''
u16be\t''
i16le\t''
i16be\t''
u32le\t''
u32be\t''
i32le\t''
i32be\t''
f32le\t''
f32be\t''
text\t''
none\t''"
complete -c multidrop -n "__fish_multidrop_using_subcommand an10250; and not __fish_seen_subcommand_from send listen scan monitor check" -l at -d 'Where in the data the value starts [default: 0]' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand an10250; and not __fish_seen_subcommand_from send listen scan monitor check" -l bit -d 'Print one bit of the value, as 0 or 1' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand an10250; and not __fish_seen_subcommand_from send listen scan monitor check" -l scale -d 'Multiply the value by this, such as 0.1 or 1/800' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand an10250; and not __fish_seen_subcommand_from send listen scan monitor check" -l offset -d 'Then add this' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand an10250; and not __fish_seen_subcommand_from send listen scan monitor check" -l extended -d 'Use checked frames, with a source, an id, a length and a CRC; both ends need it'
complete -c multidrop -n "__fish_multidrop_using_subcommand an10250; and not __fish_seen_subcommand_from send listen scan monitor check" -l json -d 'Short for --format json: one object a line'
complete -c multidrop -n "__fish_multidrop_using_subcommand an10250; and not __fish_seen_subcommand_from send listen scan monitor check" -l no-header -d 'Leave out CSV\'s header row, for appending to a file'
complete -c multidrop -n "__fish_multidrop_using_subcommand an10250; and not __fish_seen_subcommand_from send listen scan monitor check" -l changes -d 'In a repeating run, print a result only when it differs from the last one printed'
complete -c multidrop -n "__fish_multidrop_using_subcommand an10250; and not __fish_seen_subcommand_from send listen scan monitor check" -l strict -d 'Exit 7 if a result comes with a doubt: unsure, ambiguous, repeated or gap'
complete -c multidrop -n "__fish_multidrop_using_subcommand an10250; and not __fish_seen_subcommand_from send listen scan monitor check" -l trace -d 'Explain the traffic on stderr'
complete -c multidrop -n "__fish_multidrop_using_subcommand an10250; and not __fish_seen_subcommand_from send listen scan monitor check" -l hex -d 'Read data as bare hex: de 6f 54, de6f54 or DE:6F:54. Addresses, command codes and typed values such as i16le:215 still need 0x'
complete -c multidrop -n "__fish_multidrop_using_subcommand an10250; and not __fish_seen_subcommand_from send listen scan monitor check" -s v -l verbose -d 'Say more on stderr; twice for still more'
complete -c multidrop -n "__fish_multidrop_using_subcommand an10250; and not __fish_seen_subcommand_from send listen scan monitor check" -s q -l quiet -d 'Say nothing on stderr but errors, and that a fault may have doubled or lost data'
complete -c multidrop -n "__fish_multidrop_using_subcommand an10250; and not __fish_seen_subcommand_from send listen scan monitor check" -s h -l help -d 'Print help'
complete -c multidrop -n "__fish_multidrop_using_subcommand an10250; and not __fish_seen_subcommand_from send listen scan monitor check" -f -a "send" -d 'Send a frame and wait for its ACK'
complete -c multidrop -n "__fish_multidrop_using_subcommand an10250; and not __fish_seen_subcommand_from send listen scan monitor check" -f -a "listen" -d 'Be a node: print each frame for an address, and acknowledge it'
complete -c multidrop -n "__fish_multidrop_using_subcommand an10250; and not __fish_seen_subcommand_from send listen scan monitor check" -f -a "scan" -d 'List the nodes that acknowledge an empty frame'
complete -c multidrop -n "__fish_multidrop_using_subcommand an10250; and not __fish_seen_subcommand_from send listen scan monitor check" -f -a "monitor" -d 'Explain the traffic on the bus, without ever sending'
complete -c multidrop -n "__fish_multidrop_using_subcommand an10250; and not __fish_seen_subcommand_from send listen scan monitor check" -f -a "check" -d 'Try each rule of the protocol on a node; this delivers short test frames to it'
complete -c multidrop -n "__fish_multidrop_using_subcommand an10250; and __fish_seen_subcommand_from send" -l text -d 'Send this text' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand an10250; and __fish_seen_subcommand_from send" -l file -d 'Send this file; - is standard input' -r -F
complete -c multidrop -n "__fish_multidrop_using_subcommand an10250; and __fish_seen_subcommand_from send" -s d -l device -d 'An address, or a list with ranges such as 1,3,5-7' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand an10250; and __fish_seen_subcommand_from send" -l ninth-bit -d 'How the ninth bit is carried; auto is escaped on a pty, else stick where the driver has it, else parity' -r -f -a "auto\t''
stick\t''
parity\t''
escaped\t''"
complete -c multidrop -n "__fish_multidrop_using_subcommand an10250; and __fish_seen_subcommand_from send" -l from -d 'The sender\'s own address, for --extended' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand an10250; and __fish_seen_subcommand_from send" -s s -l port -d 'A serial port, tcp://HOST:PORT or rfc2217://HOST:PORT for a serial server, `w1` or `w1:N` for Linux\'s own 1-Wire bus, `sim` for a built-in bus, or `sim:FILE` for a scenario' -r -F
complete -c multidrop -n "__fish_multidrop_using_subcommand an10250; and __fish_seen_subcommand_from send" -s b -l baud -d 'Line speed [default: pbus 2400, isr 38400, an10250 9600]' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand an10250; and __fish_seen_subcommand_from send" -l echo -d 'Whether the port hears its own bytes' -r -f -a "auto\t''
on\t''
off\t''"
complete -c multidrop -n "__fish_multidrop_using_subcommand an10250; and __fish_seen_subcommand_from send" -l rts-lead -d 'Extra time with the transmitter on, before a frame' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand an10250; and __fish_seen_subcommand_from send" -l rts-hold -d 'Extra time with the transmitter on, after a frame' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand an10250; and __fish_seen_subcommand_from send" -l wait -d 'How long to queue for a port that is in use' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand an10250; and __fish_seen_subcommand_from send" -l timeout -d 'How late an answer may be, beyond its time on the wire [default: the protocol\'s allowance, plus room for a UART\'s FIFO and a 16 ms USB bridge]' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand an10250; and __fish_seen_subcommand_from send" -l retries -d 'Further attempts after a fault; each protocol\'s --help says what may be repeated' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand an10250; and __fish_seen_subcommand_from send" -l every -d 'Repeat on a fixed schedule, such as 500ms or 2s; 0 is back to back' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand an10250; and __fish_seen_subcommand_from send" -s n -l count -d 'Stop after N rounds, or N frames; alone, it repeats back to back' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand an10250; and __fish_seen_subcommand_from send" -l format -d 'The form of results' -r -f -a "text\t''
json\t''
csv\t''"
complete -c multidrop -n "__fish_multidrop_using_subcommand an10250; and __fish_seen_subcommand_from send" -l capture -d 'Log the raw traffic to a file, for `multidrop decode`' -r -F
complete -c multidrop -n "__fish_multidrop_using_subcommand an10250; and __fish_seen_subcommand_from send" -l direction -d 'What switches the transmitter; auto is kernel RS-485 mode if that is on, else RTS, else none. For a GPIO, give gpio:CHIP:LINE or gpio-inverted:CHIP:LINE' -r -f -a "auto\t''
rts\t''
rts-inverted\t''
kernel\t''
none\t''"
complete -c multidrop -n "__fish_multidrop_using_subcommand an10250; and __fish_seen_subcommand_from send" -l as -d 'Print the data as one value of this type; le has the low byte first, be the high. On PBUS, none only checks the reply\'s code' -r -f -a "u8\t''
i8\t''
u16le\t''
u16be\t''
i16le\t''
i16be\t''
u32le\t''
u32be\t''
i32le\t''
i32be\t''
f32le\t''
f32be\t''
text\t''
none\t''"
complete -c multidrop -n "__fish_multidrop_using_subcommand an10250; and __fish_seen_subcommand_from send" -l at -d 'Where in the data the value starts [default: 0]' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand an10250; and __fish_seen_subcommand_from send" -l bit -d 'Print one bit of the value, as 0 or 1' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand an10250; and __fish_seen_subcommand_from send" -l scale -d 'Multiply the value by this, such as 0.1 or 1/800' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand an10250; and __fish_seen_subcommand_from send" -l offset -d 'Then add this' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand an10250; and __fish_seen_subcommand_from send" -l no-ack -d 'Succeed without an ACK'
complete -c multidrop -n "__fish_multidrop_using_subcommand an10250; and __fish_seen_subcommand_from send" -l extended -d 'Use checked frames, with a source, an id, a length and a CRC; both ends need it'
complete -c multidrop -n "__fish_multidrop_using_subcommand an10250; and __fish_seen_subcommand_from send" -l json -d 'Short for --format json: one object a line'
complete -c multidrop -n "__fish_multidrop_using_subcommand an10250; and __fish_seen_subcommand_from send" -l no-header -d 'Leave out CSV\'s header row, for appending to a file'
complete -c multidrop -n "__fish_multidrop_using_subcommand an10250; and __fish_seen_subcommand_from send" -l changes -d 'In a repeating run, print a result only when it differs from the last one printed'
complete -c multidrop -n "__fish_multidrop_using_subcommand an10250; and __fish_seen_subcommand_from send" -l strict -d 'Exit 7 if a result comes with a doubt: unsure, ambiguous, repeated or gap'
complete -c multidrop -n "__fish_multidrop_using_subcommand an10250; and __fish_seen_subcommand_from send" -l trace -d 'Explain the traffic on stderr'
complete -c multidrop -n "__fish_multidrop_using_subcommand an10250; and __fish_seen_subcommand_from send" -l hex -d 'Read data as bare hex: de 6f 54, de6f54 or DE:6F:54. Addresses, command codes and typed values such as i16le:215 still need 0x'
complete -c multidrop -n "__fish_multidrop_using_subcommand an10250; and __fish_seen_subcommand_from send" -s v -l verbose -d 'Say more on stderr; twice for still more'
complete -c multidrop -n "__fish_multidrop_using_subcommand an10250; and __fish_seen_subcommand_from send" -s q -l quiet -d 'Say nothing on stderr but errors, and that a fault may have doubled or lost data'
complete -c multidrop -n "__fish_multidrop_using_subcommand an10250; and __fish_seen_subcommand_from send" -s h -l help -d 'Print help'
complete -c multidrop -n "__fish_multidrop_using_subcommand an10250; and __fish_seen_subcommand_from listen" -l address -d 'The address to answer to, 0x70 to 0x7f; -d does the same' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand an10250; and __fish_seen_subcommand_from listen" -s d -l device -d 'An address, or a list with ranges such as 1,3,5-7' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand an10250; and __fish_seen_subcommand_from listen" -l ninth-bit -d 'How the ninth bit is carried; auto is escaped on a pty, else stick where the driver has it, else parity' -r -f -a "auto\t''
stick\t''
parity\t''
escaped\t''"
complete -c multidrop -n "__fish_multidrop_using_subcommand an10250; and __fish_seen_subcommand_from listen" -l from -d 'The sender\'s own address, for --extended' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand an10250; and __fish_seen_subcommand_from listen" -s s -l port -d 'A serial port, tcp://HOST:PORT or rfc2217://HOST:PORT for a serial server, `w1` or `w1:N` for Linux\'s own 1-Wire bus, `sim` for a built-in bus, or `sim:FILE` for a scenario' -r -F
complete -c multidrop -n "__fish_multidrop_using_subcommand an10250; and __fish_seen_subcommand_from listen" -s b -l baud -d 'Line speed [default: pbus 2400, isr 38400, an10250 9600]' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand an10250; and __fish_seen_subcommand_from listen" -l echo -d 'Whether the port hears its own bytes' -r -f -a "auto\t''
on\t''
off\t''"
complete -c multidrop -n "__fish_multidrop_using_subcommand an10250; and __fish_seen_subcommand_from listen" -l rts-lead -d 'Extra time with the transmitter on, before a frame' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand an10250; and __fish_seen_subcommand_from listen" -l rts-hold -d 'Extra time with the transmitter on, after a frame' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand an10250; and __fish_seen_subcommand_from listen" -l wait -d 'How long to queue for a port that is in use' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand an10250; and __fish_seen_subcommand_from listen" -l timeout -d 'How late an answer may be, beyond its time on the wire [default: the protocol\'s allowance, plus room for a UART\'s FIFO and a 16 ms USB bridge]' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand an10250; and __fish_seen_subcommand_from listen" -l retries -d 'Further attempts after a fault; each protocol\'s --help says what may be repeated' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand an10250; and __fish_seen_subcommand_from listen" -l every -d 'Repeat on a fixed schedule, such as 500ms or 2s; 0 is back to back' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand an10250; and __fish_seen_subcommand_from listen" -s n -l count -d 'Stop after N rounds, or N frames; alone, it repeats back to back' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand an10250; and __fish_seen_subcommand_from listen" -l format -d 'The form of results' -r -f -a "text\t''
json\t''
csv\t''"
complete -c multidrop -n "__fish_multidrop_using_subcommand an10250; and __fish_seen_subcommand_from listen" -l capture -d 'Log the raw traffic to a file, for `multidrop decode`' -r -F
complete -c multidrop -n "__fish_multidrop_using_subcommand an10250; and __fish_seen_subcommand_from listen" -l direction -d 'What switches the transmitter; auto is kernel RS-485 mode if that is on, else RTS, else none. For a GPIO, give gpio:CHIP:LINE or gpio-inverted:CHIP:LINE' -r -f -a "auto\t''
rts\t''
rts-inverted\t''
kernel\t''
none\t''"
complete -c multidrop -n "__fish_multidrop_using_subcommand an10250; and __fish_seen_subcommand_from listen" -l as -d 'Print the data as one value of this type; le has the low byte first, be the high. On PBUS, none only checks the reply\'s code' -r -f -a "u8\t''
i8\t''
u16le\t''
u16be\t''
i16le\t''
i16be\t''
u32le\t''
u32be\t''
i32le\t''
i32be\t''
f32le\t''
f32be\t''
text\t''
none\t''"
complete -c multidrop -n "__fish_multidrop_using_subcommand an10250; and __fish_seen_subcommand_from listen" -l at -d 'Where in the data the value starts [default: 0]' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand an10250; and __fish_seen_subcommand_from listen" -l bit -d 'Print one bit of the value, as 0 or 1' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand an10250; and __fish_seen_subcommand_from listen" -l scale -d 'Multiply the value by this, such as 0.1 or 1/800' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand an10250; and __fish_seen_subcommand_from listen" -l offset -d 'Then add this' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand an10250; and __fish_seen_subcommand_from listen" -l extended -d 'Use checked frames, with a source, an id, a length and a CRC; both ends need it'
complete -c multidrop -n "__fish_multidrop_using_subcommand an10250; and __fish_seen_subcommand_from listen" -l json -d 'Short for --format json: one object a line'
complete -c multidrop -n "__fish_multidrop_using_subcommand an10250; and __fish_seen_subcommand_from listen" -l no-header -d 'Leave out CSV\'s header row, for appending to a file'
complete -c multidrop -n "__fish_multidrop_using_subcommand an10250; and __fish_seen_subcommand_from listen" -l changes -d 'In a repeating run, print a result only when it differs from the last one printed'
complete -c multidrop -n "__fish_multidrop_using_subcommand an10250; and __fish_seen_subcommand_from listen" -l strict -d 'Exit 7 if a result comes with a doubt: unsure, ambiguous, repeated or gap'
complete -c multidrop -n "__fish_multidrop_using_subcommand an10250; and __fish_seen_subcommand_from listen" -l trace -d 'Explain the traffic on stderr'
complete -c multidrop -n "__fish_multidrop_using_subcommand an10250; and __fish_seen_subcommand_from listen" -l hex -d 'Read data as bare hex: de 6f 54, de6f54 or DE:6F:54. Addresses, command codes and typed values such as i16le:215 still need 0x'
complete -c multidrop -n "__fish_multidrop_using_subcommand an10250; and __fish_seen_subcommand_from listen" -s v -l verbose -d 'Say more on stderr; twice for still more'
complete -c multidrop -n "__fish_multidrop_using_subcommand an10250; and __fish_seen_subcommand_from listen" -s q -l quiet -d 'Say nothing on stderr but errors, and that a fault may have doubled or lost data'
complete -c multidrop -n "__fish_multidrop_using_subcommand an10250; and __fish_seen_subcommand_from listen" -s h -l help -d 'Print help'
complete -c multidrop -n "__fish_multidrop_using_subcommand an10250; and __fish_seen_subcommand_from scan" -s d -l device -d 'An address, or a list with ranges such as 1,3,5-7' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand an10250; and __fish_seen_subcommand_from scan" -l ninth-bit -d 'How the ninth bit is carried; auto is escaped on a pty, else stick where the driver has it, else parity' -r -f -a "auto\t''
stick\t''
parity\t''
escaped\t''"
complete -c multidrop -n "__fish_multidrop_using_subcommand an10250; and __fish_seen_subcommand_from scan" -l from -d 'The sender\'s own address, for --extended' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand an10250; and __fish_seen_subcommand_from scan" -s s -l port -d 'A serial port, tcp://HOST:PORT or rfc2217://HOST:PORT for a serial server, `w1` or `w1:N` for Linux\'s own 1-Wire bus, `sim` for a built-in bus, or `sim:FILE` for a scenario' -r -F
complete -c multidrop -n "__fish_multidrop_using_subcommand an10250; and __fish_seen_subcommand_from scan" -s b -l baud -d 'Line speed [default: pbus 2400, isr 38400, an10250 9600]' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand an10250; and __fish_seen_subcommand_from scan" -l echo -d 'Whether the port hears its own bytes' -r -f -a "auto\t''
on\t''
off\t''"
complete -c multidrop -n "__fish_multidrop_using_subcommand an10250; and __fish_seen_subcommand_from scan" -l rts-lead -d 'Extra time with the transmitter on, before a frame' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand an10250; and __fish_seen_subcommand_from scan" -l rts-hold -d 'Extra time with the transmitter on, after a frame' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand an10250; and __fish_seen_subcommand_from scan" -l wait -d 'How long to queue for a port that is in use' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand an10250; and __fish_seen_subcommand_from scan" -l timeout -d 'How late an answer may be, beyond its time on the wire [default: the protocol\'s allowance, plus room for a UART\'s FIFO and a 16 ms USB bridge]' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand an10250; and __fish_seen_subcommand_from scan" -l retries -d 'Further attempts after a fault; each protocol\'s --help says what may be repeated' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand an10250; and __fish_seen_subcommand_from scan" -l every -d 'Repeat on a fixed schedule, such as 500ms or 2s; 0 is back to back' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand an10250; and __fish_seen_subcommand_from scan" -s n -l count -d 'Stop after N rounds, or N frames; alone, it repeats back to back' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand an10250; and __fish_seen_subcommand_from scan" -l format -d 'The form of results' -r -f -a "text\t''
json\t''
csv\t''"
complete -c multidrop -n "__fish_multidrop_using_subcommand an10250; and __fish_seen_subcommand_from scan" -l capture -d 'Log the raw traffic to a file, for `multidrop decode`' -r -F
complete -c multidrop -n "__fish_multidrop_using_subcommand an10250; and __fish_seen_subcommand_from scan" -l direction -d 'What switches the transmitter; auto is kernel RS-485 mode if that is on, else RTS, else none. For a GPIO, give gpio:CHIP:LINE or gpio-inverted:CHIP:LINE' -r -f -a "auto\t''
rts\t''
rts-inverted\t''
kernel\t''
none\t''"
complete -c multidrop -n "__fish_multidrop_using_subcommand an10250; and __fish_seen_subcommand_from scan" -l as -d 'Print the data as one value of this type; le has the low byte first, be the high. On PBUS, none only checks the reply\'s code' -r -f -a "u8\t''
i8\t''
u16le\t''
u16be\t''
i16le\t''
i16be\t''
u32le\t''
u32be\t''
i32le\t''
i32be\t''
f32le\t''
f32be\t''
text\t''
none\t''"
complete -c multidrop -n "__fish_multidrop_using_subcommand an10250; and __fish_seen_subcommand_from scan" -l at -d 'Where in the data the value starts [default: 0]' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand an10250; and __fish_seen_subcommand_from scan" -l bit -d 'Print one bit of the value, as 0 or 1' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand an10250; and __fish_seen_subcommand_from scan" -l scale -d 'Multiply the value by this, such as 0.1 or 1/800' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand an10250; and __fish_seen_subcommand_from scan" -l offset -d 'Then add this' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand an10250; and __fish_seen_subcommand_from scan" -l extended -d 'Use checked frames, with a source, an id, a length and a CRC; both ends need it'
complete -c multidrop -n "__fish_multidrop_using_subcommand an10250; and __fish_seen_subcommand_from scan" -l json -d 'Short for --format json: one object a line'
complete -c multidrop -n "__fish_multidrop_using_subcommand an10250; and __fish_seen_subcommand_from scan" -l no-header -d 'Leave out CSV\'s header row, for appending to a file'
complete -c multidrop -n "__fish_multidrop_using_subcommand an10250; and __fish_seen_subcommand_from scan" -l changes -d 'In a repeating run, print a result only when it differs from the last one printed'
complete -c multidrop -n "__fish_multidrop_using_subcommand an10250; and __fish_seen_subcommand_from scan" -l strict -d 'Exit 7 if a result comes with a doubt: unsure, ambiguous, repeated or gap'
complete -c multidrop -n "__fish_multidrop_using_subcommand an10250; and __fish_seen_subcommand_from scan" -l trace -d 'Explain the traffic on stderr'
complete -c multidrop -n "__fish_multidrop_using_subcommand an10250; and __fish_seen_subcommand_from scan" -l hex -d 'Read data as bare hex: de 6f 54, de6f54 or DE:6F:54. Addresses, command codes and typed values such as i16le:215 still need 0x'
complete -c multidrop -n "__fish_multidrop_using_subcommand an10250; and __fish_seen_subcommand_from scan" -s v -l verbose -d 'Say more on stderr; twice for still more'
complete -c multidrop -n "__fish_multidrop_using_subcommand an10250; and __fish_seen_subcommand_from scan" -s q -l quiet -d 'Say nothing on stderr but errors, and that a fault may have doubled or lost data'
complete -c multidrop -n "__fish_multidrop_using_subcommand an10250; and __fish_seen_subcommand_from scan" -s h -l help -d 'Print help'
complete -c multidrop -n "__fish_multidrop_using_subcommand an10250; and __fish_seen_subcommand_from monitor" -s d -l device -d 'An address, or a list with ranges such as 1,3,5-7' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand an10250; and __fish_seen_subcommand_from monitor" -l ninth-bit -d 'How the ninth bit is carried; auto is escaped on a pty, else stick where the driver has it, else parity' -r -f -a "auto\t''
stick\t''
parity\t''
escaped\t''"
complete -c multidrop -n "__fish_multidrop_using_subcommand an10250; and __fish_seen_subcommand_from monitor" -l from -d 'The sender\'s own address, for --extended' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand an10250; and __fish_seen_subcommand_from monitor" -s s -l port -d 'A serial port, tcp://HOST:PORT or rfc2217://HOST:PORT for a serial server, `w1` or `w1:N` for Linux\'s own 1-Wire bus, `sim` for a built-in bus, or `sim:FILE` for a scenario' -r -F
complete -c multidrop -n "__fish_multidrop_using_subcommand an10250; and __fish_seen_subcommand_from monitor" -s b -l baud -d 'Line speed [default: pbus 2400, isr 38400, an10250 9600]' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand an10250; and __fish_seen_subcommand_from monitor" -l echo -d 'Whether the port hears its own bytes' -r -f -a "auto\t''
on\t''
off\t''"
complete -c multidrop -n "__fish_multidrop_using_subcommand an10250; and __fish_seen_subcommand_from monitor" -l rts-lead -d 'Extra time with the transmitter on, before a frame' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand an10250; and __fish_seen_subcommand_from monitor" -l rts-hold -d 'Extra time with the transmitter on, after a frame' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand an10250; and __fish_seen_subcommand_from monitor" -l wait -d 'How long to queue for a port that is in use' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand an10250; and __fish_seen_subcommand_from monitor" -l timeout -d 'How late an answer may be, beyond its time on the wire [default: the protocol\'s allowance, plus room for a UART\'s FIFO and a 16 ms USB bridge]' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand an10250; and __fish_seen_subcommand_from monitor" -l retries -d 'Further attempts after a fault; each protocol\'s --help says what may be repeated' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand an10250; and __fish_seen_subcommand_from monitor" -l every -d 'Repeat on a fixed schedule, such as 500ms or 2s; 0 is back to back' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand an10250; and __fish_seen_subcommand_from monitor" -s n -l count -d 'Stop after N rounds, or N frames; alone, it repeats back to back' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand an10250; and __fish_seen_subcommand_from monitor" -l format -d 'The form of results' -r -f -a "text\t''
json\t''
csv\t''"
complete -c multidrop -n "__fish_multidrop_using_subcommand an10250; and __fish_seen_subcommand_from monitor" -l capture -d 'Log the raw traffic to a file, for `multidrop decode`' -r -F
complete -c multidrop -n "__fish_multidrop_using_subcommand an10250; and __fish_seen_subcommand_from monitor" -l direction -d 'What switches the transmitter; auto is kernel RS-485 mode if that is on, else RTS, else none. For a GPIO, give gpio:CHIP:LINE or gpio-inverted:CHIP:LINE' -r -f -a "auto\t''
rts\t''
rts-inverted\t''
kernel\t''
none\t''"
complete -c multidrop -n "__fish_multidrop_using_subcommand an10250; and __fish_seen_subcommand_from monitor" -l as -d 'Print the data as one value of this type; le has the low byte first, be the high. On PBUS, none only checks the reply\'s code' -r -f -a "u8\t''
i8\t''
u16le\t''
u16be\t''
i16le\t''
i16be\t''
u32le\t''
u32be\t''
i32le\t''
i32be\t''
f32le\t''
f32be\t''
text\t''
none\t''"
complete -c multidrop -n "__fish_multidrop_using_subcommand an10250; and __fish_seen_subcommand_from monitor" -l at -d 'Where in the data the value starts [default: 0]' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand an10250; and __fish_seen_subcommand_from monitor" -l bit -d 'Print one bit of the value, as 0 or 1' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand an10250; and __fish_seen_subcommand_from monitor" -l scale -d 'Multiply the value by this, such as 0.1 or 1/800' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand an10250; and __fish_seen_subcommand_from monitor" -l offset -d 'Then add this' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand an10250; and __fish_seen_subcommand_from monitor" -l extended -d 'Use checked frames, with a source, an id, a length and a CRC; both ends need it'
complete -c multidrop -n "__fish_multidrop_using_subcommand an10250; and __fish_seen_subcommand_from monitor" -l json -d 'Short for --format json: one object a line'
complete -c multidrop -n "__fish_multidrop_using_subcommand an10250; and __fish_seen_subcommand_from monitor" -l no-header -d 'Leave out CSV\'s header row, for appending to a file'
complete -c multidrop -n "__fish_multidrop_using_subcommand an10250; and __fish_seen_subcommand_from monitor" -l changes -d 'In a repeating run, print a result only when it differs from the last one printed'
complete -c multidrop -n "__fish_multidrop_using_subcommand an10250; and __fish_seen_subcommand_from monitor" -l strict -d 'Exit 7 if a result comes with a doubt: unsure, ambiguous, repeated or gap'
complete -c multidrop -n "__fish_multidrop_using_subcommand an10250; and __fish_seen_subcommand_from monitor" -l trace -d 'Explain the traffic on stderr'
complete -c multidrop -n "__fish_multidrop_using_subcommand an10250; and __fish_seen_subcommand_from monitor" -l hex -d 'Read data as bare hex: de 6f 54, de6f54 or DE:6F:54. Addresses, command codes and typed values such as i16le:215 still need 0x'
complete -c multidrop -n "__fish_multidrop_using_subcommand an10250; and __fish_seen_subcommand_from monitor" -s v -l verbose -d 'Say more on stderr; twice for still more'
complete -c multidrop -n "__fish_multidrop_using_subcommand an10250; and __fish_seen_subcommand_from monitor" -s q -l quiet -d 'Say nothing on stderr but errors, and that a fault may have doubled or lost data'
complete -c multidrop -n "__fish_multidrop_using_subcommand an10250; and __fish_seen_subcommand_from monitor" -s h -l help -d 'Print help'
complete -c multidrop -n "__fish_multidrop_using_subcommand an10250; and __fish_seen_subcommand_from check" -l junit -d 'Also write the results here, as JUnit XML' -r -F
complete -c multidrop -n "__fish_multidrop_using_subcommand an10250; and __fish_seen_subcommand_from check" -s d -l device -d 'An address, or a list with ranges such as 1,3,5-7' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand an10250; and __fish_seen_subcommand_from check" -l ninth-bit -d 'How the ninth bit is carried; auto is escaped on a pty, else stick where the driver has it, else parity' -r -f -a "auto\t''
stick\t''
parity\t''
escaped\t''"
complete -c multidrop -n "__fish_multidrop_using_subcommand an10250; and __fish_seen_subcommand_from check" -l from -d 'The sender\'s own address, for --extended' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand an10250; and __fish_seen_subcommand_from check" -s s -l port -d 'A serial port, tcp://HOST:PORT or rfc2217://HOST:PORT for a serial server, `w1` or `w1:N` for Linux\'s own 1-Wire bus, `sim` for a built-in bus, or `sim:FILE` for a scenario' -r -F
complete -c multidrop -n "__fish_multidrop_using_subcommand an10250; and __fish_seen_subcommand_from check" -s b -l baud -d 'Line speed [default: pbus 2400, isr 38400, an10250 9600]' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand an10250; and __fish_seen_subcommand_from check" -l echo -d 'Whether the port hears its own bytes' -r -f -a "auto\t''
on\t''
off\t''"
complete -c multidrop -n "__fish_multidrop_using_subcommand an10250; and __fish_seen_subcommand_from check" -l rts-lead -d 'Extra time with the transmitter on, before a frame' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand an10250; and __fish_seen_subcommand_from check" -l rts-hold -d 'Extra time with the transmitter on, after a frame' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand an10250; and __fish_seen_subcommand_from check" -l wait -d 'How long to queue for a port that is in use' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand an10250; and __fish_seen_subcommand_from check" -l timeout -d 'How late an answer may be, beyond its time on the wire [default: the protocol\'s allowance, plus room for a UART\'s FIFO and a 16 ms USB bridge]' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand an10250; and __fish_seen_subcommand_from check" -l retries -d 'Further attempts after a fault; each protocol\'s --help says what may be repeated' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand an10250; and __fish_seen_subcommand_from check" -l every -d 'Repeat on a fixed schedule, such as 500ms or 2s; 0 is back to back' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand an10250; and __fish_seen_subcommand_from check" -s n -l count -d 'Stop after N rounds, or N frames; alone, it repeats back to back' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand an10250; and __fish_seen_subcommand_from check" -l format -d 'The form of results' -r -f -a "text\t''
json\t''
csv\t''"
complete -c multidrop -n "__fish_multidrop_using_subcommand an10250; and __fish_seen_subcommand_from check" -l capture -d 'Log the raw traffic to a file, for `multidrop decode`' -r -F
complete -c multidrop -n "__fish_multidrop_using_subcommand an10250; and __fish_seen_subcommand_from check" -l direction -d 'What switches the transmitter; auto is kernel RS-485 mode if that is on, else RTS, else none. For a GPIO, give gpio:CHIP:LINE or gpio-inverted:CHIP:LINE' -r -f -a "auto\t''
rts\t''
rts-inverted\t''
kernel\t''
none\t''"
complete -c multidrop -n "__fish_multidrop_using_subcommand an10250; and __fish_seen_subcommand_from check" -l as -d 'Print the data as one value of this type; le has the low byte first, be the high. On PBUS, none only checks the reply\'s code' -r -f -a "u8\t''
i8\t''
u16le\t''
u16be\t''
i16le\t''
i16be\t''
u32le\t''
u32be\t''
i32le\t''
i32be\t''
f32le\t''
f32be\t''
text\t''
none\t''"
complete -c multidrop -n "__fish_multidrop_using_subcommand an10250; and __fish_seen_subcommand_from check" -l at -d 'Where in the data the value starts [default: 0]' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand an10250; and __fish_seen_subcommand_from check" -l bit -d 'Print one bit of the value, as 0 or 1' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand an10250; and __fish_seen_subcommand_from check" -l scale -d 'Multiply the value by this, such as 0.1 or 1/800' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand an10250; and __fish_seen_subcommand_from check" -l offset -d 'Then add this' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand an10250; and __fish_seen_subcommand_from check" -l extended -d 'Use checked frames, with a source, an id, a length and a CRC; both ends need it'
complete -c multidrop -n "__fish_multidrop_using_subcommand an10250; and __fish_seen_subcommand_from check" -l json -d 'Short for --format json: one object a line'
complete -c multidrop -n "__fish_multidrop_using_subcommand an10250; and __fish_seen_subcommand_from check" -l no-header -d 'Leave out CSV\'s header row, for appending to a file'
complete -c multidrop -n "__fish_multidrop_using_subcommand an10250; and __fish_seen_subcommand_from check" -l changes -d 'In a repeating run, print a result only when it differs from the last one printed'
complete -c multidrop -n "__fish_multidrop_using_subcommand an10250; and __fish_seen_subcommand_from check" -l strict -d 'Exit 7 if a result comes with a doubt: unsure, ambiguous, repeated or gap'
complete -c multidrop -n "__fish_multidrop_using_subcommand an10250; and __fish_seen_subcommand_from check" -l trace -d 'Explain the traffic on stderr'
complete -c multidrop -n "__fish_multidrop_using_subcommand an10250; and __fish_seen_subcommand_from check" -l hex -d 'Read data as bare hex: de 6f 54, de6f54 or DE:6F:54. Addresses, command codes and typed values such as i16le:215 still need 0x'
complete -c multidrop -n "__fish_multidrop_using_subcommand an10250; and __fish_seen_subcommand_from check" -s v -l verbose -d 'Say more on stderr; twice for still more'
complete -c multidrop -n "__fish_multidrop_using_subcommand an10250; and __fish_seen_subcommand_from check" -s q -l quiet -d 'Say nothing on stderr but errors, and that a fault may have doubled or lost data'
complete -c multidrop -n "__fish_multidrop_using_subcommand an10250; and __fish_seen_subcommand_from check" -s h -l help -d 'Print help'
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and not __fish_seen_subcommand_from search read-rom temp status get on off toggle match raw panel" -l panel -d 'The panel\'s file [default: MULTIDROP_PANEL, else multidrop/panel.toml under the XDG configuration folder]' -r -F
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and not __fish_seen_subcommand_from search read-rom temp status get on off toggle match raw panel" -s s -l port -d 'A serial port, tcp://HOST:PORT or rfc2217://HOST:PORT for a serial server, `w1` or `w1:N` for Linux\'s own 1-Wire bus, `sim` for a built-in bus, or `sim:FILE` for a scenario' -r -F
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and not __fish_seen_subcommand_from search read-rom temp status get on off toggle match raw panel" -s b -l baud -d 'Line speed [default: pbus 2400, isr 38400, an10250 9600]' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and not __fish_seen_subcommand_from search read-rom temp status get on off toggle match raw panel" -l echo -d 'Whether the port hears its own bytes' -r -f -a "auto\t''
on\t''
off\t''"
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and not __fish_seen_subcommand_from search read-rom temp status get on off toggle match raw panel" -l rts-lead -d 'Extra time with the transmitter on, before a frame' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and not __fish_seen_subcommand_from search read-rom temp status get on off toggle match raw panel" -l rts-hold -d 'Extra time with the transmitter on, after a frame' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and not __fish_seen_subcommand_from search read-rom temp status get on off toggle match raw panel" -l wait -d 'How long to queue for a port that is in use' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and not __fish_seen_subcommand_from search read-rom temp status get on off toggle match raw panel" -l timeout -d 'How late an answer may be, beyond its time on the wire [default: the protocol\'s allowance, plus room for a UART\'s FIFO and a 16 ms USB bridge]' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and not __fish_seen_subcommand_from search read-rom temp status get on off toggle match raw panel" -l retries -d 'Further attempts after a fault; each protocol\'s --help says what may be repeated' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and not __fish_seen_subcommand_from search read-rom temp status get on off toggle match raw panel" -l every -d 'Repeat on a fixed schedule, such as 500ms or 2s; 0 is back to back' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and not __fish_seen_subcommand_from search read-rom temp status get on off toggle match raw panel" -s n -l count -d 'Stop after N rounds, or N frames; alone, it repeats back to back' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and not __fish_seen_subcommand_from search read-rom temp status get on off toggle match raw panel" -l format -d 'The form of results' -r -f -a "text\t''
json\t''
csv\t''"
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and not __fish_seen_subcommand_from search read-rom temp status get on off toggle match raw panel" -l capture -d 'Log the raw traffic to a file, for `multidrop decode`' -r -F
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and not __fish_seen_subcommand_from search read-rom temp status get on off toggle match raw panel" -l adapter -d 'ds2480b for a DS9097U or a LinkUSB; passive for a DS9097, or a USB UART with a diode [default: ds2480b]' -r -f -a "ds2480b\t''
passive\t''"
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and not __fish_seen_subcommand_from search read-rom temp status get on off toggle match raw panel" -l cable -d 'A DS2480B\'s timing: short for a few metres, long if reads fail on a long bus [default: between them]' -r -f -a "short\t''
long\t''"
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and not __fish_seen_subcommand_from search read-rom temp status get on off toggle match raw panel" -l json -d 'Short for --format json: one object a line'
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and not __fish_seen_subcommand_from search read-rom temp status get on off toggle match raw panel" -l no-header -d 'Leave out CSV\'s header row, for appending to a file'
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and not __fish_seen_subcommand_from search read-rom temp status get on off toggle match raw panel" -l changes -d 'In a repeating run, print a result only when it differs from the last one printed'
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and not __fish_seen_subcommand_from search read-rom temp status get on off toggle match raw panel" -l strict -d 'Exit 7 if a result comes with a doubt: unsure, ambiguous, repeated or gap'
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and not __fish_seen_subcommand_from search read-rom temp status get on off toggle match raw panel" -l trace -d 'Explain the traffic on stderr'
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and not __fish_seen_subcommand_from search read-rom temp status get on off toggle match raw panel" -l hex -d 'Read data as bare hex: de 6f 54, de6f54 or DE:6F:54. Addresses, command codes and typed values such as i16le:215 still need 0x'
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and not __fish_seen_subcommand_from search read-rom temp status get on off toggle match raw panel" -s v -l verbose -d 'Say more on stderr; twice for still more'
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and not __fish_seen_subcommand_from search read-rom temp status get on off toggle match raw panel" -s q -l quiet -d 'Say nothing on stderr but errors, and that a fault may have doubled or lost data'
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and not __fish_seen_subcommand_from search read-rom temp status get on off toggle match raw panel" -s h -l help -d 'Print help'
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and not __fish_seen_subcommand_from search read-rom temp status get on off toggle match raw panel" -f -a "search" -d 'List the devices on the bus'
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and not __fish_seen_subcommand_from search read-rom temp status get on off toggle match raw panel" -f -a "read-rom" -d 'Read the id of the only device on the bus'
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and not __fish_seen_subcommand_from search read-rom temp status get on off toggle match raw panel" -f -a "temp" -d 'Read thermometers'
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and not __fish_seen_subcommand_from search read-rom temp status get on off toggle match raw panel" -f -a "status" -d 'Read every switch'
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and not __fish_seen_subcommand_from search read-rom temp status get on off toggle match raw panel" -f -a "get" -d 'Read switches: the latch (on, off) and the pin (high, low). Or read sensors and counters'
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and not __fish_seen_subcommand_from search read-rom temp status get on off toggle match raw panel" -f -a "on" -d 'Turn switches on, and print the state read back'
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and not __fish_seen_subcommand_from search read-rom temp status get on off toggle match raw panel" -f -a "off" -d 'Turn switches off, and print the state read back'
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and not __fish_seen_subcommand_from search read-rom temp status get on off toggle match raw panel" -f -a "toggle" -d 'Toggle switches exactly once, and print the state read back'
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and not __fish_seen_subcommand_from search read-rom temp status get on off toggle match raw panel" -f -a "match" -d 'Toggle switches exactly once, and print the state read back'
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and not __fish_seen_subcommand_from search read-rom temp status get on off toggle match raw panel" -f -a "raw" -d 'Reset the bus, write bytes, and read some, for any other chip'
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and not __fish_seen_subcommand_from search read-rom temp status get on off toggle match raw panel" -f -a "panel" -d 'Keep switches in numbered slots, under an operator key and a supervisor'
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and __fish_seen_subcommand_from search" -l family -d 'Only this family, in hex' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and __fish_seen_subcommand_from search" -l panel -d 'The panel\'s file [default: MULTIDROP_PANEL, else multidrop/panel.toml under the XDG configuration folder]' -r -F
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and __fish_seen_subcommand_from search" -s s -l port -d 'A serial port, tcp://HOST:PORT or rfc2217://HOST:PORT for a serial server, `w1` or `w1:N` for Linux\'s own 1-Wire bus, `sim` for a built-in bus, or `sim:FILE` for a scenario' -r -F
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and __fish_seen_subcommand_from search" -s b -l baud -d 'Line speed [default: pbus 2400, isr 38400, an10250 9600]' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and __fish_seen_subcommand_from search" -l echo -d 'Whether the port hears its own bytes' -r -f -a "auto\t''
on\t''
off\t''"
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and __fish_seen_subcommand_from search" -l rts-lead -d 'Extra time with the transmitter on, before a frame' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and __fish_seen_subcommand_from search" -l rts-hold -d 'Extra time with the transmitter on, after a frame' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and __fish_seen_subcommand_from search" -l wait -d 'How long to queue for a port that is in use' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and __fish_seen_subcommand_from search" -l timeout -d 'How late an answer may be, beyond its time on the wire [default: the protocol\'s allowance, plus room for a UART\'s FIFO and a 16 ms USB bridge]' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and __fish_seen_subcommand_from search" -l retries -d 'Further attempts after a fault; each protocol\'s --help says what may be repeated' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and __fish_seen_subcommand_from search" -l every -d 'Repeat on a fixed schedule, such as 500ms or 2s; 0 is back to back' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and __fish_seen_subcommand_from search" -s n -l count -d 'Stop after N rounds, or N frames; alone, it repeats back to back' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and __fish_seen_subcommand_from search" -l format -d 'The form of results' -r -f -a "text\t''
json\t''
csv\t''"
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and __fish_seen_subcommand_from search" -l capture -d 'Log the raw traffic to a file, for `multidrop decode`' -r -F
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and __fish_seen_subcommand_from search" -l adapter -d 'ds2480b for a DS9097U or a LinkUSB; passive for a DS9097, or a USB UART with a diode [default: ds2480b]' -r -f -a "ds2480b\t''
passive\t''"
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and __fish_seen_subcommand_from search" -l cable -d 'A DS2480B\'s timing: short for a few metres, long if reads fail on a long bus [default: between them]' -r -f -a "short\t''
long\t''"
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and __fish_seen_subcommand_from search" -l active -d 'Only switches that are on, and other chips that have an alarm'
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and __fish_seen_subcommand_from search" -l verify -d 'Search until a search adds nothing, so that noise cannot hide a device'
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and __fish_seen_subcommand_from search" -l json -d 'Short for --format json: one object a line'
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and __fish_seen_subcommand_from search" -l no-header -d 'Leave out CSV\'s header row, for appending to a file'
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and __fish_seen_subcommand_from search" -l changes -d 'In a repeating run, print a result only when it differs from the last one printed'
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and __fish_seen_subcommand_from search" -l strict -d 'Exit 7 if a result comes with a doubt: unsure, ambiguous, repeated or gap'
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and __fish_seen_subcommand_from search" -l trace -d 'Explain the traffic on stderr'
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and __fish_seen_subcommand_from search" -l hex -d 'Read data as bare hex: de 6f 54, de6f54 or DE:6F:54. Addresses, command codes and typed values such as i16le:215 still need 0x'
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and __fish_seen_subcommand_from search" -s v -l verbose -d 'Say more on stderr; twice for still more'
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and __fish_seen_subcommand_from search" -s q -l quiet -d 'Say nothing on stderr but errors, and that a fault may have doubled or lost data'
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and __fish_seen_subcommand_from search" -s h -l help -d 'Print help'
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and __fish_seen_subcommand_from read-rom" -l panel -d 'The panel\'s file [default: MULTIDROP_PANEL, else multidrop/panel.toml under the XDG configuration folder]' -r -F
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and __fish_seen_subcommand_from read-rom" -s s -l port -d 'A serial port, tcp://HOST:PORT or rfc2217://HOST:PORT for a serial server, `w1` or `w1:N` for Linux\'s own 1-Wire bus, `sim` for a built-in bus, or `sim:FILE` for a scenario' -r -F
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and __fish_seen_subcommand_from read-rom" -s b -l baud -d 'Line speed [default: pbus 2400, isr 38400, an10250 9600]' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and __fish_seen_subcommand_from read-rom" -l echo -d 'Whether the port hears its own bytes' -r -f -a "auto\t''
on\t''
off\t''"
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and __fish_seen_subcommand_from read-rom" -l rts-lead -d 'Extra time with the transmitter on, before a frame' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and __fish_seen_subcommand_from read-rom" -l rts-hold -d 'Extra time with the transmitter on, after a frame' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and __fish_seen_subcommand_from read-rom" -l wait -d 'How long to queue for a port that is in use' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and __fish_seen_subcommand_from read-rom" -l timeout -d 'How late an answer may be, beyond its time on the wire [default: the protocol\'s allowance, plus room for a UART\'s FIFO and a 16 ms USB bridge]' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and __fish_seen_subcommand_from read-rom" -l retries -d 'Further attempts after a fault; each protocol\'s --help says what may be repeated' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and __fish_seen_subcommand_from read-rom" -l every -d 'Repeat on a fixed schedule, such as 500ms or 2s; 0 is back to back' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and __fish_seen_subcommand_from read-rom" -s n -l count -d 'Stop after N rounds, or N frames; alone, it repeats back to back' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and __fish_seen_subcommand_from read-rom" -l format -d 'The form of results' -r -f -a "text\t''
json\t''
csv\t''"
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and __fish_seen_subcommand_from read-rom" -l capture -d 'Log the raw traffic to a file, for `multidrop decode`' -r -F
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and __fish_seen_subcommand_from read-rom" -l adapter -d 'ds2480b for a DS9097U or a LinkUSB; passive for a DS9097, or a USB UART with a diode [default: ds2480b]' -r -f -a "ds2480b\t''
passive\t''"
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and __fish_seen_subcommand_from read-rom" -l cable -d 'A DS2480B\'s timing: short for a few metres, long if reads fail on a long bus [default: between them]' -r -f -a "short\t''
long\t''"
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and __fish_seen_subcommand_from read-rom" -l json -d 'Short for --format json: one object a line'
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and __fish_seen_subcommand_from read-rom" -l no-header -d 'Leave out CSV\'s header row, for appending to a file'
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and __fish_seen_subcommand_from read-rom" -l changes -d 'In a repeating run, print a result only when it differs from the last one printed'
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and __fish_seen_subcommand_from read-rom" -l strict -d 'Exit 7 if a result comes with a doubt: unsure, ambiguous, repeated or gap'
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and __fish_seen_subcommand_from read-rom" -l trace -d 'Explain the traffic on stderr'
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and __fish_seen_subcommand_from read-rom" -l hex -d 'Read data as bare hex: de 6f 54, de6f54 or DE:6F:54. Addresses, command codes and typed values such as i16le:215 still need 0x'
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and __fish_seen_subcommand_from read-rom" -s v -l verbose -d 'Say more on stderr; twice for still more'
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and __fish_seen_subcommand_from read-rom" -s q -l quiet -d 'Say nothing on stderr but errors, and that a fault may have doubled or lost data'
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and __fish_seen_subcommand_from read-rom" -s h -l help -d 'Print help'
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and __fish_seen_subcommand_from temp" -l resolution -d 'From 9 bits (0.5 degrees, quick) to 12 (0.0625); it lasts until the chip loses power' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and __fish_seen_subcommand_from temp" -l panel -d 'The panel\'s file [default: MULTIDROP_PANEL, else multidrop/panel.toml under the XDG configuration folder]' -r -F
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and __fish_seen_subcommand_from temp" -s s -l port -d 'A serial port, tcp://HOST:PORT or rfc2217://HOST:PORT for a serial server, `w1` or `w1:N` for Linux\'s own 1-Wire bus, `sim` for a built-in bus, or `sim:FILE` for a scenario' -r -F
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and __fish_seen_subcommand_from temp" -s b -l baud -d 'Line speed [default: pbus 2400, isr 38400, an10250 9600]' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and __fish_seen_subcommand_from temp" -l echo -d 'Whether the port hears its own bytes' -r -f -a "auto\t''
on\t''
off\t''"
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and __fish_seen_subcommand_from temp" -l rts-lead -d 'Extra time with the transmitter on, before a frame' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and __fish_seen_subcommand_from temp" -l rts-hold -d 'Extra time with the transmitter on, after a frame' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and __fish_seen_subcommand_from temp" -l wait -d 'How long to queue for a port that is in use' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and __fish_seen_subcommand_from temp" -l timeout -d 'How late an answer may be, beyond its time on the wire [default: the protocol\'s allowance, plus room for a UART\'s FIFO and a 16 ms USB bridge]' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and __fish_seen_subcommand_from temp" -l retries -d 'Further attempts after a fault; each protocol\'s --help says what may be repeated' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and __fish_seen_subcommand_from temp" -l every -d 'Repeat on a fixed schedule, such as 500ms or 2s; 0 is back to back' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and __fish_seen_subcommand_from temp" -s n -l count -d 'Stop after N rounds, or N frames; alone, it repeats back to back' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and __fish_seen_subcommand_from temp" -l format -d 'The form of results' -r -f -a "text\t''
json\t''
csv\t''"
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and __fish_seen_subcommand_from temp" -l capture -d 'Log the raw traffic to a file, for `multidrop decode`' -r -F
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and __fish_seen_subcommand_from temp" -l adapter -d 'ds2480b for a DS9097U or a LinkUSB; passive for a DS9097, or a USB UART with a diode [default: ds2480b]' -r -f -a "ds2480b\t''
passive\t''"
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and __fish_seen_subcommand_from temp" -l cable -d 'A DS2480B\'s timing: short for a few metres, long if reads fail on a long bus [default: between them]' -r -f -a "short\t''
long\t''"
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and __fish_seen_subcommand_from temp" -l fahrenheit -d 'Print degrees Fahrenheit, not Celsius'
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and __fish_seen_subcommand_from temp" -l never-busy -d 'Accept thermometers that do not show that they are converting, such as emulated ones; one that has stopped may then give its last value'
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and __fish_seen_subcommand_from temp" -l json -d 'Short for --format json: one object a line'
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and __fish_seen_subcommand_from temp" -l no-header -d 'Leave out CSV\'s header row, for appending to a file'
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and __fish_seen_subcommand_from temp" -l changes -d 'In a repeating run, print a result only when it differs from the last one printed'
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and __fish_seen_subcommand_from temp" -l strict -d 'Exit 7 if a result comes with a doubt: unsure, ambiguous, repeated or gap'
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and __fish_seen_subcommand_from temp" -l trace -d 'Explain the traffic on stderr'
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and __fish_seen_subcommand_from temp" -l hex -d 'Read data as bare hex: de 6f 54, de6f54 or DE:6F:54. Addresses, command codes and typed values such as i16le:215 still need 0x'
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and __fish_seen_subcommand_from temp" -s v -l verbose -d 'Say more on stderr; twice for still more'
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and __fish_seen_subcommand_from temp" -s q -l quiet -d 'Say nothing on stderr but errors, and that a fault may have doubled or lost data'
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and __fish_seen_subcommand_from temp" -s h -l help -d 'Print help'
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and __fish_seen_subcommand_from status" -l panel -d 'The panel\'s file [default: MULTIDROP_PANEL, else multidrop/panel.toml under the XDG configuration folder]' -r -F
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and __fish_seen_subcommand_from status" -s s -l port -d 'A serial port, tcp://HOST:PORT or rfc2217://HOST:PORT for a serial server, `w1` or `w1:N` for Linux\'s own 1-Wire bus, `sim` for a built-in bus, or `sim:FILE` for a scenario' -r -F
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and __fish_seen_subcommand_from status" -s b -l baud -d 'Line speed [default: pbus 2400, isr 38400, an10250 9600]' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and __fish_seen_subcommand_from status" -l echo -d 'Whether the port hears its own bytes' -r -f -a "auto\t''
on\t''
off\t''"
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and __fish_seen_subcommand_from status" -l rts-lead -d 'Extra time with the transmitter on, before a frame' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and __fish_seen_subcommand_from status" -l rts-hold -d 'Extra time with the transmitter on, after a frame' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and __fish_seen_subcommand_from status" -l wait -d 'How long to queue for a port that is in use' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and __fish_seen_subcommand_from status" -l timeout -d 'How late an answer may be, beyond its time on the wire [default: the protocol\'s allowance, plus room for a UART\'s FIFO and a 16 ms USB bridge]' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and __fish_seen_subcommand_from status" -l retries -d 'Further attempts after a fault; each protocol\'s --help says what may be repeated' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and __fish_seen_subcommand_from status" -l every -d 'Repeat on a fixed schedule, such as 500ms or 2s; 0 is back to back' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and __fish_seen_subcommand_from status" -s n -l count -d 'Stop after N rounds, or N frames; alone, it repeats back to back' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and __fish_seen_subcommand_from status" -l format -d 'The form of results' -r -f -a "text\t''
json\t''
csv\t''"
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and __fish_seen_subcommand_from status" -l capture -d 'Log the raw traffic to a file, for `multidrop decode`' -r -F
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and __fish_seen_subcommand_from status" -l adapter -d 'ds2480b for a DS9097U or a LinkUSB; passive for a DS9097, or a USB UART with a diode [default: ds2480b]' -r -f -a "ds2480b\t''
passive\t''"
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and __fish_seen_subcommand_from status" -l cable -d 'A DS2480B\'s timing: short for a few metres, long if reads fail on a long bus [default: between them]' -r -f -a "short\t''
long\t''"
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and __fish_seen_subcommand_from status" -l json -d 'Short for --format json: one object a line'
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and __fish_seen_subcommand_from status" -l no-header -d 'Leave out CSV\'s header row, for appending to a file'
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and __fish_seen_subcommand_from status" -l changes -d 'In a repeating run, print a result only when it differs from the last one printed'
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and __fish_seen_subcommand_from status" -l strict -d 'Exit 7 if a result comes with a doubt: unsure, ambiguous, repeated or gap'
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and __fish_seen_subcommand_from status" -l trace -d 'Explain the traffic on stderr'
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and __fish_seen_subcommand_from status" -l hex -d 'Read data as bare hex: de 6f 54, de6f54 or DE:6F:54. Addresses, command codes and typed values such as i16le:215 still need 0x'
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and __fish_seen_subcommand_from status" -s v -l verbose -d 'Say more on stderr; twice for still more'
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and __fish_seen_subcommand_from status" -s q -l quiet -d 'Say nothing on stderr but errors, and that a fault may have doubled or lost data'
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and __fish_seen_subcommand_from status" -s h -l help -d 'Print help'
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and __fish_seen_subcommand_from get" -l sensor -d 'The humidity sensor that is wired to a DS2438: hih4000, hih3600, hih5030 or htm1735' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and __fish_seen_subcommand_from get" -l panel -d 'The panel\'s file [default: MULTIDROP_PANEL, else multidrop/panel.toml under the XDG configuration folder]' -r -F
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and __fish_seen_subcommand_from get" -s s -l port -d 'A serial port, tcp://HOST:PORT or rfc2217://HOST:PORT for a serial server, `w1` or `w1:N` for Linux\'s own 1-Wire bus, `sim` for a built-in bus, or `sim:FILE` for a scenario' -r -F
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and __fish_seen_subcommand_from get" -s b -l baud -d 'Line speed [default: pbus 2400, isr 38400, an10250 9600]' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and __fish_seen_subcommand_from get" -l echo -d 'Whether the port hears its own bytes' -r -f -a "auto\t''
on\t''
off\t''"
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and __fish_seen_subcommand_from get" -l rts-lead -d 'Extra time with the transmitter on, before a frame' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and __fish_seen_subcommand_from get" -l rts-hold -d 'Extra time with the transmitter on, after a frame' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and __fish_seen_subcommand_from get" -l wait -d 'How long to queue for a port that is in use' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and __fish_seen_subcommand_from get" -l timeout -d 'How late an answer may be, beyond its time on the wire [default: the protocol\'s allowance, plus room for a UART\'s FIFO and a 16 ms USB bridge]' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and __fish_seen_subcommand_from get" -l retries -d 'Further attempts after a fault; each protocol\'s --help says what may be repeated' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and __fish_seen_subcommand_from get" -l every -d 'Repeat on a fixed schedule, such as 500ms or 2s; 0 is back to back' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and __fish_seen_subcommand_from get" -s n -l count -d 'Stop after N rounds, or N frames; alone, it repeats back to back' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and __fish_seen_subcommand_from get" -l format -d 'The form of results' -r -f -a "text\t''
json\t''
csv\t''"
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and __fish_seen_subcommand_from get" -l capture -d 'Log the raw traffic to a file, for `multidrop decode`' -r -F
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and __fish_seen_subcommand_from get" -l adapter -d 'ds2480b for a DS9097U or a LinkUSB; passive for a DS9097, or a USB UART with a diode [default: ds2480b]' -r -f -a "ds2480b\t''
passive\t''"
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and __fish_seen_subcommand_from get" -l cable -d 'A DS2480B\'s timing: short for a few metres, long if reads fail on a long bus [default: between them]' -r -f -a "short\t''
long\t''"
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and __fish_seen_subcommand_from get" -l never-busy -d 'Accept chips that do not show that they are measuring, such as emulated ones; one that has stopped may then give its last value'
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and __fish_seen_subcommand_from get" -l json -d 'Short for --format json: one object a line'
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and __fish_seen_subcommand_from get" -l no-header -d 'Leave out CSV\'s header row, for appending to a file'
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and __fish_seen_subcommand_from get" -l changes -d 'In a repeating run, print a result only when it differs from the last one printed'
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and __fish_seen_subcommand_from get" -l strict -d 'Exit 7 if a result comes with a doubt: unsure, ambiguous, repeated or gap'
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and __fish_seen_subcommand_from get" -l trace -d 'Explain the traffic on stderr'
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and __fish_seen_subcommand_from get" -l hex -d 'Read data as bare hex: de 6f 54, de6f54 or DE:6F:54. Addresses, command codes and typed values such as i16le:215 still need 0x'
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and __fish_seen_subcommand_from get" -s v -l verbose -d 'Say more on stderr; twice for still more'
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and __fish_seen_subcommand_from get" -s q -l quiet -d 'Say nothing on stderr but errors, and that a fault may have doubled or lost data'
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and __fish_seen_subcommand_from get" -s h -l help -d 'Print help'
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and __fish_seen_subcommand_from on" -l panel -d 'The panel\'s file [default: MULTIDROP_PANEL, else multidrop/panel.toml under the XDG configuration folder]' -r -F
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and __fish_seen_subcommand_from on" -s s -l port -d 'A serial port, tcp://HOST:PORT or rfc2217://HOST:PORT for a serial server, `w1` or `w1:N` for Linux\'s own 1-Wire bus, `sim` for a built-in bus, or `sim:FILE` for a scenario' -r -F
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and __fish_seen_subcommand_from on" -s b -l baud -d 'Line speed [default: pbus 2400, isr 38400, an10250 9600]' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and __fish_seen_subcommand_from on" -l echo -d 'Whether the port hears its own bytes' -r -f -a "auto\t''
on\t''
off\t''"
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and __fish_seen_subcommand_from on" -l rts-lead -d 'Extra time with the transmitter on, before a frame' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and __fish_seen_subcommand_from on" -l rts-hold -d 'Extra time with the transmitter on, after a frame' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and __fish_seen_subcommand_from on" -l wait -d 'How long to queue for a port that is in use' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and __fish_seen_subcommand_from on" -l timeout -d 'How late an answer may be, beyond its time on the wire [default: the protocol\'s allowance, plus room for a UART\'s FIFO and a 16 ms USB bridge]' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and __fish_seen_subcommand_from on" -l retries -d 'Further attempts after a fault; each protocol\'s --help says what may be repeated' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and __fish_seen_subcommand_from on" -l every -d 'Repeat on a fixed schedule, such as 500ms or 2s; 0 is back to back' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and __fish_seen_subcommand_from on" -s n -l count -d 'Stop after N rounds, or N frames; alone, it repeats back to back' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and __fish_seen_subcommand_from on" -l format -d 'The form of results' -r -f -a "text\t''
json\t''
csv\t''"
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and __fish_seen_subcommand_from on" -l capture -d 'Log the raw traffic to a file, for `multidrop decode`' -r -F
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and __fish_seen_subcommand_from on" -l adapter -d 'ds2480b for a DS9097U or a LinkUSB; passive for a DS9097, or a USB UART with a diode [default: ds2480b]' -r -f -a "ds2480b\t''
passive\t''"
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and __fish_seen_subcommand_from on" -l cable -d 'A DS2480B\'s timing: short for a few metres, long if reads fail on a long bus [default: between them]' -r -f -a "short\t''
long\t''"
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and __fish_seen_subcommand_from on" -l json -d 'Short for --format json: one object a line'
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and __fish_seen_subcommand_from on" -l no-header -d 'Leave out CSV\'s header row, for appending to a file'
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and __fish_seen_subcommand_from on" -l changes -d 'In a repeating run, print a result only when it differs from the last one printed'
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and __fish_seen_subcommand_from on" -l strict -d 'Exit 7 if a result comes with a doubt: unsure, ambiguous, repeated or gap'
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and __fish_seen_subcommand_from on" -l trace -d 'Explain the traffic on stderr'
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and __fish_seen_subcommand_from on" -l hex -d 'Read data as bare hex: de 6f 54, de6f54 or DE:6F:54. Addresses, command codes and typed values such as i16le:215 still need 0x'
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and __fish_seen_subcommand_from on" -s v -l verbose -d 'Say more on stderr; twice for still more'
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and __fish_seen_subcommand_from on" -s q -l quiet -d 'Say nothing on stderr but errors, and that a fault may have doubled or lost data'
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and __fish_seen_subcommand_from on" -s h -l help -d 'Print help'
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and __fish_seen_subcommand_from off" -l panel -d 'The panel\'s file [default: MULTIDROP_PANEL, else multidrop/panel.toml under the XDG configuration folder]' -r -F
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and __fish_seen_subcommand_from off" -s s -l port -d 'A serial port, tcp://HOST:PORT or rfc2217://HOST:PORT for a serial server, `w1` or `w1:N` for Linux\'s own 1-Wire bus, `sim` for a built-in bus, or `sim:FILE` for a scenario' -r -F
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and __fish_seen_subcommand_from off" -s b -l baud -d 'Line speed [default: pbus 2400, isr 38400, an10250 9600]' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and __fish_seen_subcommand_from off" -l echo -d 'Whether the port hears its own bytes' -r -f -a "auto\t''
on\t''
off\t''"
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and __fish_seen_subcommand_from off" -l rts-lead -d 'Extra time with the transmitter on, before a frame' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and __fish_seen_subcommand_from off" -l rts-hold -d 'Extra time with the transmitter on, after a frame' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and __fish_seen_subcommand_from off" -l wait -d 'How long to queue for a port that is in use' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and __fish_seen_subcommand_from off" -l timeout -d 'How late an answer may be, beyond its time on the wire [default: the protocol\'s allowance, plus room for a UART\'s FIFO and a 16 ms USB bridge]' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and __fish_seen_subcommand_from off" -l retries -d 'Further attempts after a fault; each protocol\'s --help says what may be repeated' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and __fish_seen_subcommand_from off" -l every -d 'Repeat on a fixed schedule, such as 500ms or 2s; 0 is back to back' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and __fish_seen_subcommand_from off" -s n -l count -d 'Stop after N rounds, or N frames; alone, it repeats back to back' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and __fish_seen_subcommand_from off" -l format -d 'The form of results' -r -f -a "text\t''
json\t''
csv\t''"
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and __fish_seen_subcommand_from off" -l capture -d 'Log the raw traffic to a file, for `multidrop decode`' -r -F
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and __fish_seen_subcommand_from off" -l adapter -d 'ds2480b for a DS9097U or a LinkUSB; passive for a DS9097, or a USB UART with a diode [default: ds2480b]' -r -f -a "ds2480b\t''
passive\t''"
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and __fish_seen_subcommand_from off" -l cable -d 'A DS2480B\'s timing: short for a few metres, long if reads fail on a long bus [default: between them]' -r -f -a "short\t''
long\t''"
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and __fish_seen_subcommand_from off" -l json -d 'Short for --format json: one object a line'
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and __fish_seen_subcommand_from off" -l no-header -d 'Leave out CSV\'s header row, for appending to a file'
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and __fish_seen_subcommand_from off" -l changes -d 'In a repeating run, print a result only when it differs from the last one printed'
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and __fish_seen_subcommand_from off" -l strict -d 'Exit 7 if a result comes with a doubt: unsure, ambiguous, repeated or gap'
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and __fish_seen_subcommand_from off" -l trace -d 'Explain the traffic on stderr'
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and __fish_seen_subcommand_from off" -l hex -d 'Read data as bare hex: de 6f 54, de6f54 or DE:6F:54. Addresses, command codes and typed values such as i16le:215 still need 0x'
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and __fish_seen_subcommand_from off" -s v -l verbose -d 'Say more on stderr; twice for still more'
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and __fish_seen_subcommand_from off" -s q -l quiet -d 'Say nothing on stderr but errors, and that a fault may have doubled or lost data'
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and __fish_seen_subcommand_from off" -s h -l help -d 'Print help'
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and __fish_seen_subcommand_from toggle" -l panel -d 'The panel\'s file [default: MULTIDROP_PANEL, else multidrop/panel.toml under the XDG configuration folder]' -r -F
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and __fish_seen_subcommand_from toggle" -s s -l port -d 'A serial port, tcp://HOST:PORT or rfc2217://HOST:PORT for a serial server, `w1` or `w1:N` for Linux\'s own 1-Wire bus, `sim` for a built-in bus, or `sim:FILE` for a scenario' -r -F
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and __fish_seen_subcommand_from toggle" -s b -l baud -d 'Line speed [default: pbus 2400, isr 38400, an10250 9600]' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and __fish_seen_subcommand_from toggle" -l echo -d 'Whether the port hears its own bytes' -r -f -a "auto\t''
on\t''
off\t''"
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and __fish_seen_subcommand_from toggle" -l rts-lead -d 'Extra time with the transmitter on, before a frame' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and __fish_seen_subcommand_from toggle" -l rts-hold -d 'Extra time with the transmitter on, after a frame' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and __fish_seen_subcommand_from toggle" -l wait -d 'How long to queue for a port that is in use' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and __fish_seen_subcommand_from toggle" -l timeout -d 'How late an answer may be, beyond its time on the wire [default: the protocol\'s allowance, plus room for a UART\'s FIFO and a 16 ms USB bridge]' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and __fish_seen_subcommand_from toggle" -l retries -d 'Further attempts after a fault; each protocol\'s --help says what may be repeated' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and __fish_seen_subcommand_from toggle" -l every -d 'Repeat on a fixed schedule, such as 500ms or 2s; 0 is back to back' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and __fish_seen_subcommand_from toggle" -s n -l count -d 'Stop after N rounds, or N frames; alone, it repeats back to back' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and __fish_seen_subcommand_from toggle" -l format -d 'The form of results' -r -f -a "text\t''
json\t''
csv\t''"
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and __fish_seen_subcommand_from toggle" -l capture -d 'Log the raw traffic to a file, for `multidrop decode`' -r -F
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and __fish_seen_subcommand_from toggle" -l adapter -d 'ds2480b for a DS9097U or a LinkUSB; passive for a DS9097, or a USB UART with a diode [default: ds2480b]' -r -f -a "ds2480b\t''
passive\t''"
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and __fish_seen_subcommand_from toggle" -l cable -d 'A DS2480B\'s timing: short for a few metres, long if reads fail on a long bus [default: between them]' -r -f -a "short\t''
long\t''"
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and __fish_seen_subcommand_from toggle" -l json -d 'Short for --format json: one object a line'
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and __fish_seen_subcommand_from toggle" -l no-header -d 'Leave out CSV\'s header row, for appending to a file'
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and __fish_seen_subcommand_from toggle" -l changes -d 'In a repeating run, print a result only when it differs from the last one printed'
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and __fish_seen_subcommand_from toggle" -l strict -d 'Exit 7 if a result comes with a doubt: unsure, ambiguous, repeated or gap'
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and __fish_seen_subcommand_from toggle" -l trace -d 'Explain the traffic on stderr'
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and __fish_seen_subcommand_from toggle" -l hex -d 'Read data as bare hex: de 6f 54, de6f54 or DE:6F:54. Addresses, command codes and typed values such as i16le:215 still need 0x'
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and __fish_seen_subcommand_from toggle" -s v -l verbose -d 'Say more on stderr; twice for still more'
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and __fish_seen_subcommand_from toggle" -s q -l quiet -d 'Say nothing on stderr but errors, and that a fault may have doubled or lost data'
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and __fish_seen_subcommand_from toggle" -s h -l help -d 'Print help'
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and __fish_seen_subcommand_from match" -l panel -d 'The panel\'s file [default: MULTIDROP_PANEL, else multidrop/panel.toml under the XDG configuration folder]' -r -F
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and __fish_seen_subcommand_from match" -s s -l port -d 'A serial port, tcp://HOST:PORT or rfc2217://HOST:PORT for a serial server, `w1` or `w1:N` for Linux\'s own 1-Wire bus, `sim` for a built-in bus, or `sim:FILE` for a scenario' -r -F
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and __fish_seen_subcommand_from match" -s b -l baud -d 'Line speed [default: pbus 2400, isr 38400, an10250 9600]' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and __fish_seen_subcommand_from match" -l echo -d 'Whether the port hears its own bytes' -r -f -a "auto\t''
on\t''
off\t''"
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and __fish_seen_subcommand_from match" -l rts-lead -d 'Extra time with the transmitter on, before a frame' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and __fish_seen_subcommand_from match" -l rts-hold -d 'Extra time with the transmitter on, after a frame' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and __fish_seen_subcommand_from match" -l wait -d 'How long to queue for a port that is in use' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and __fish_seen_subcommand_from match" -l timeout -d 'How late an answer may be, beyond its time on the wire [default: the protocol\'s allowance, plus room for a UART\'s FIFO and a 16 ms USB bridge]' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and __fish_seen_subcommand_from match" -l retries -d 'Further attempts after a fault; each protocol\'s --help says what may be repeated' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and __fish_seen_subcommand_from match" -l every -d 'Repeat on a fixed schedule, such as 500ms or 2s; 0 is back to back' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and __fish_seen_subcommand_from match" -s n -l count -d 'Stop after N rounds, or N frames; alone, it repeats back to back' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and __fish_seen_subcommand_from match" -l format -d 'The form of results' -r -f -a "text\t''
json\t''
csv\t''"
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and __fish_seen_subcommand_from match" -l capture -d 'Log the raw traffic to a file, for `multidrop decode`' -r -F
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and __fish_seen_subcommand_from match" -l adapter -d 'ds2480b for a DS9097U or a LinkUSB; passive for a DS9097, or a USB UART with a diode [default: ds2480b]' -r -f -a "ds2480b\t''
passive\t''"
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and __fish_seen_subcommand_from match" -l cable -d 'A DS2480B\'s timing: short for a few metres, long if reads fail on a long bus [default: between them]' -r -f -a "short\t''
long\t''"
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and __fish_seen_subcommand_from match" -l json -d 'Short for --format json: one object a line'
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and __fish_seen_subcommand_from match" -l no-header -d 'Leave out CSV\'s header row, for appending to a file'
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and __fish_seen_subcommand_from match" -l changes -d 'In a repeating run, print a result only when it differs from the last one printed'
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and __fish_seen_subcommand_from match" -l strict -d 'Exit 7 if a result comes with a doubt: unsure, ambiguous, repeated or gap'
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and __fish_seen_subcommand_from match" -l trace -d 'Explain the traffic on stderr'
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and __fish_seen_subcommand_from match" -l hex -d 'Read data as bare hex: de 6f 54, de6f54 or DE:6F:54. Addresses, command codes and typed values such as i16le:215 still need 0x'
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and __fish_seen_subcommand_from match" -s v -l verbose -d 'Say more on stderr; twice for still more'
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and __fish_seen_subcommand_from match" -s q -l quiet -d 'Say nothing on stderr but errors, and that a fault may have doubled or lost data'
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and __fish_seen_subcommand_from match" -s h -l help -d 'Print help'
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and __fish_seen_subcommand_from raw" -l rom -d 'Select this device first, with Match ROM; that toggles a DS2405' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and __fish_seen_subcommand_from raw" -l read -d 'How many bytes to read afterwards' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and __fish_seen_subcommand_from raw" -l as -d 'Print the data as one value of this type; le has the low byte first, be the high. On PBUS, none only checks the reply\'s code' -r -f -a "u8\t''
i8\t''
u16le\t''
u16be\t''
i16le\t''
i16be\t''
u32le\t''
u32be\t''
i32le\t''
i32be\t''
f32le\t''
f32be\t''
text\t''
none\t''"
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and __fish_seen_subcommand_from raw" -l at -d 'Where in the data the value starts [default: 0]' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and __fish_seen_subcommand_from raw" -l bit -d 'Print one bit of the value, as 0 or 1' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and __fish_seen_subcommand_from raw" -l scale -d 'Multiply the value by this, such as 0.1 or 1/800' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and __fish_seen_subcommand_from raw" -l offset -d 'Then add this' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and __fish_seen_subcommand_from raw" -l panel -d 'The panel\'s file [default: MULTIDROP_PANEL, else multidrop/panel.toml under the XDG configuration folder]' -r -F
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and __fish_seen_subcommand_from raw" -s s -l port -d 'A serial port, tcp://HOST:PORT or rfc2217://HOST:PORT for a serial server, `w1` or `w1:N` for Linux\'s own 1-Wire bus, `sim` for a built-in bus, or `sim:FILE` for a scenario' -r -F
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and __fish_seen_subcommand_from raw" -s b -l baud -d 'Line speed [default: pbus 2400, isr 38400, an10250 9600]' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and __fish_seen_subcommand_from raw" -l echo -d 'Whether the port hears its own bytes' -r -f -a "auto\t''
on\t''
off\t''"
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and __fish_seen_subcommand_from raw" -l rts-lead -d 'Extra time with the transmitter on, before a frame' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and __fish_seen_subcommand_from raw" -l rts-hold -d 'Extra time with the transmitter on, after a frame' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and __fish_seen_subcommand_from raw" -l wait -d 'How long to queue for a port that is in use' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and __fish_seen_subcommand_from raw" -l timeout -d 'How late an answer may be, beyond its time on the wire [default: the protocol\'s allowance, plus room for a UART\'s FIFO and a 16 ms USB bridge]' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and __fish_seen_subcommand_from raw" -l retries -d 'Further attempts after a fault; each protocol\'s --help says what may be repeated' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and __fish_seen_subcommand_from raw" -l every -d 'Repeat on a fixed schedule, such as 500ms or 2s; 0 is back to back' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and __fish_seen_subcommand_from raw" -s n -l count -d 'Stop after N rounds, or N frames; alone, it repeats back to back' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and __fish_seen_subcommand_from raw" -l format -d 'The form of results' -r -f -a "text\t''
json\t''
csv\t''"
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and __fish_seen_subcommand_from raw" -l capture -d 'Log the raw traffic to a file, for `multidrop decode`' -r -F
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and __fish_seen_subcommand_from raw" -l adapter -d 'ds2480b for a DS9097U or a LinkUSB; passive for a DS9097, or a USB UART with a diode [default: ds2480b]' -r -f -a "ds2480b\t''
passive\t''"
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and __fish_seen_subcommand_from raw" -l cable -d 'A DS2480B\'s timing: short for a few metres, long if reads fail on a long bus [default: between them]' -r -f -a "short\t''
long\t''"
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and __fish_seen_subcommand_from raw" -l json -d 'Short for --format json: one object a line'
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and __fish_seen_subcommand_from raw" -l no-header -d 'Leave out CSV\'s header row, for appending to a file'
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and __fish_seen_subcommand_from raw" -l changes -d 'In a repeating run, print a result only when it differs from the last one printed'
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and __fish_seen_subcommand_from raw" -l strict -d 'Exit 7 if a result comes with a doubt: unsure, ambiguous, repeated or gap'
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and __fish_seen_subcommand_from raw" -l trace -d 'Explain the traffic on stderr'
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and __fish_seen_subcommand_from raw" -l hex -d 'Read data as bare hex: de 6f 54, de6f54 or DE:6F:54. Addresses, command codes and typed values such as i16le:215 still need 0x'
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and __fish_seen_subcommand_from raw" -s v -l verbose -d 'Say more on stderr; twice for still more'
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and __fish_seen_subcommand_from raw" -s q -l quiet -d 'Say nothing on stderr but errors, and that a fault may have doubled or lost data'
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and __fish_seen_subcommand_from raw" -s h -l help -d 'Print help'
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and __fish_seen_subcommand_from panel" -l panel -d 'The panel\'s file [default: MULTIDROP_PANEL, else multidrop/panel.toml under the XDG configuration folder]' -r -F
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and __fish_seen_subcommand_from panel" -s s -l port -d 'A serial port, tcp://HOST:PORT or rfc2217://HOST:PORT for a serial server, `w1` or `w1:N` for Linux\'s own 1-Wire bus, `sim` for a built-in bus, or `sim:FILE` for a scenario' -r -F
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and __fish_seen_subcommand_from panel" -s b -l baud -d 'Line speed [default: pbus 2400, isr 38400, an10250 9600]' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and __fish_seen_subcommand_from panel" -l echo -d 'Whether the port hears its own bytes' -r -f -a "auto\t''
on\t''
off\t''"
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and __fish_seen_subcommand_from panel" -l rts-lead -d 'Extra time with the transmitter on, before a frame' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and __fish_seen_subcommand_from panel" -l rts-hold -d 'Extra time with the transmitter on, after a frame' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and __fish_seen_subcommand_from panel" -l wait -d 'How long to queue for a port that is in use' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and __fish_seen_subcommand_from panel" -l timeout -d 'How late an answer may be, beyond its time on the wire [default: the protocol\'s allowance, plus room for a UART\'s FIFO and a 16 ms USB bridge]' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and __fish_seen_subcommand_from panel" -l retries -d 'Further attempts after a fault; each protocol\'s --help says what may be repeated' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and __fish_seen_subcommand_from panel" -l every -d 'Repeat on a fixed schedule, such as 500ms or 2s; 0 is back to back' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and __fish_seen_subcommand_from panel" -s n -l count -d 'Stop after N rounds, or N frames; alone, it repeats back to back' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and __fish_seen_subcommand_from panel" -l format -d 'The form of results' -r -f -a "text\t''
json\t''
csv\t''"
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and __fish_seen_subcommand_from panel" -l capture -d 'Log the raw traffic to a file, for `multidrop decode`' -r -F
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and __fish_seen_subcommand_from panel" -l adapter -d 'ds2480b for a DS9097U or a LinkUSB; passive for a DS9097, or a USB UART with a diode [default: ds2480b]' -r -f -a "ds2480b\t''
passive\t''"
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and __fish_seen_subcommand_from panel" -l cable -d 'A DS2480B\'s timing: short for a few metres, long if reads fail on a long bus [default: between them]' -r -f -a "short\t''
long\t''"
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and __fish_seen_subcommand_from panel" -l json -d 'Short for --format json: one object a line'
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and __fish_seen_subcommand_from panel" -l no-header -d 'Leave out CSV\'s header row, for appending to a file'
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and __fish_seen_subcommand_from panel" -l changes -d 'In a repeating run, print a result only when it differs from the last one printed'
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and __fish_seen_subcommand_from panel" -l strict -d 'Exit 7 if a result comes with a doubt: unsure, ambiguous, repeated or gap'
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and __fish_seen_subcommand_from panel" -l trace -d 'Explain the traffic on stderr'
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and __fish_seen_subcommand_from panel" -l hex -d 'Read data as bare hex: de 6f 54, de6f54 or DE:6F:54. Addresses, command codes and typed values such as i16le:215 still need 0x'
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and __fish_seen_subcommand_from panel" -s v -l verbose -d 'Say more on stderr; twice for still more'
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and __fish_seen_subcommand_from panel" -s q -l quiet -d 'Say nothing on stderr but errors, and that a fault may have doubled or lost data'
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and __fish_seen_subcommand_from panel" -s h -l help -d 'Print help'
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and __fish_seen_subcommand_from panel" -f -a "init" -d 'Make an empty panel, or change the number of its slots'
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and __fish_seen_subcommand_from panel" -f -a "list" -d 'Show the registered switches and the keys'
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and __fish_seen_subcommand_from panel" -f -a "status" -d 'Show the lock, the supervisor, and each switch\'s live and saved state'
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and __fish_seen_subcommand_from panel" -f -a "add" -d 'Register a switch'
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and __fish_seen_subcommand_from panel" -f -a "remove" -d 'Take a switch out of the registry'
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and __fish_seen_subcommand_from panel" -f -a "key" -d 'Enrol or remove an operator key'
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and __fish_seen_subcommand_from panel" -f -a "save" -d 'Record each switch\'s present state as the wanted one'
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and __fish_seen_subcommand_from panel" -f -a "restore" -d 'Put each switch in its saved state'
complete -c multidrop -n "__fish_multidrop_using_subcommand onewire; and __fish_seen_subcommand_from panel" -f -a "run" -d 'Supervise: watch the bus, the keys and the switches, and restore after an outage'
complete -c multidrop -n "__fish_multidrop_using_subcommand sim" -l scenario -d 'The devices and faults [default: the built-in bus]' -r -F
complete -c multidrop -n "__fish_multidrop_using_subcommand sim" -l link -d 'Make this symlink to the pty once it is ready' -r -F
complete -c multidrop -n "__fish_multidrop_using_subcommand sim" -s s -l port -d 'Play on this port, not on a new pty' -r -F
complete -c multidrop -n "__fish_multidrop_using_subcommand sim" -s b -l baud -d 'Line speed [default: the scenario\'s, or the protocol\'s]' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand sim" -l ninth-bit -d 'How the ninth bit is carried on a real port' -r -f -a "auto\t''
stick\t''
parity\t''
escaped\t''"
complete -c multidrop -n "__fish_multidrop_using_subcommand sim" -l adapter -d 'Which 1-Wire adapter to play [default: the scenario\'s, or ds2480b]' -r -f -a "ds2480b\t''
passive\t''"
complete -c multidrop -n "__fish_multidrop_using_subcommand sim" -l direction -d 'What switches the transmitter; auto is kernel RS-485 mode if that is on, else RTS, else none. For a GPIO, give gpio:CHIP:LINE or gpio-inverted:CHIP:LINE' -r -f -a "auto\t''
rts\t''
rts-inverted\t''
kernel\t''
none\t''"
complete -c multidrop -n "__fish_multidrop_using_subcommand sim" -l echo -d 'Whether the port hears its own bytes' -r -f -a "auto\t''
on\t''
off\t''"
complete -c multidrop -n "__fish_multidrop_using_subcommand sim" -l rts-lead -d 'Extra time with the transmitter on, before a frame' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand sim" -l rts-hold -d 'Extra time with the transmitter on, after a frame' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand sim" -l wait -d 'How long to queue for a port that is in use' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand sim" -s v -l verbose -d 'Say more on stderr; twice for still more'
complete -c multidrop -n "__fish_multidrop_using_subcommand sim" -s q -l quiet -d 'Say nothing on stderr but errors, and that a fault may have doubled or lost data'
complete -c multidrop -n "__fish_multidrop_using_subcommand sim" -s h -l help -d 'Print help'
complete -c multidrop -n "__fish_multidrop_using_subcommand init" -s f -l file -d 'With --new: the file [default: MULTIDROP_FILE, else multidrop/buses.toml under the XDG configuration folder]' -r -F
complete -c multidrop -n "__fish_multidrop_using_subcommand init" -l panel -d 'The switch panel whose lock applies [default: MULTIDROP_PANEL, else multidrop/panel.toml under the XDG configuration folder]' -r -F
complete -c multidrop -n "__fish_multidrop_using_subcommand init" -l crc -d 'ISR: the CRC table, as for `multidrop isr`' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand init" -l crc-style -d 'ISR: how the table is applied' -r -f -a "chained\t''
xor\t''"
complete -c multidrop -n "__fish_multidrop_using_subcommand init" -l ninth-bit -d 'AN10250: how the ninth bit is carried' -r -f -a "auto\t''
stick\t''
parity\t''
escaped\t''"
complete -c multidrop -n "__fish_multidrop_using_subcommand init" -l adapter -d '1-Wire: the kind of adapter' -r -f -a "ds2480b\t''
passive\t''"
complete -c multidrop -n "__fish_multidrop_using_subcommand init" -l cable -d '1-Wire: the length of bus that a DS2480B\'s timing is to suit' -r -f -a "short\t''
long\t''"
complete -c multidrop -n "__fish_multidrop_using_subcommand init" -s b -l baud -d 'Line speed [default: pbus 2400, isr 38400, an10250 9600]' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand init" -l echo -d 'Whether the port hears its own bytes' -r -f -a "auto\t''
on\t''
off\t''"
complete -c multidrop -n "__fish_multidrop_using_subcommand init" -l rts-lead -d 'Extra time with the transmitter on, before a frame' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand init" -l rts-hold -d 'Extra time with the transmitter on, after a frame' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand init" -l wait -d 'How long to queue for a port that is in use' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand init" -l timeout -d 'How late an answer may be, beyond its time on the wire [default: the protocol\'s allowance, plus room for a UART\'s FIFO and a 16 ms USB bridge]' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand init" -l retries -d 'Further attempts after a fault; each protocol\'s --help says what may be repeated' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand init" -l every -d 'Repeat on a fixed schedule, such as 500ms or 2s; 0 is back to back' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand init" -s n -l count -d 'Stop after N rounds, or N frames; alone, it repeats back to back' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand init" -l format -d 'The form of results' -r -f -a "text\t''
json\t''
csv\t''"
complete -c multidrop -n "__fish_multidrop_using_subcommand init" -l capture -d 'Log the raw traffic to a file, for `multidrop decode`' -r -F
complete -c multidrop -n "__fish_multidrop_using_subcommand init" -l direction -d 'What switches the transmitter; auto is kernel RS-485 mode if that is on, else RTS, else none. For a GPIO, give gpio:CHIP:LINE or gpio-inverted:CHIP:LINE' -r -f -a "auto\t''
rts\t''
rts-inverted\t''
kernel\t''
none\t''"
complete -c multidrop -n "__fish_multidrop_using_subcommand init" -s s -l port -d 'A serial port, tcp://HOST:PORT or rfc2217://HOST:PORT for a serial server, `w1` or `w1:N` for Linux\'s own 1-Wire bus, `sim` for a built-in bus, or `sim:FILE` for a scenario' -r -F
complete -c multidrop -n "__fish_multidrop_using_subcommand init" -l new -d 'Scan the buses of a file, for devices that it lacks and for those that are gone'
complete -c multidrop -n "__fish_multidrop_using_subcommand init" -l json -d 'Short for --format json: one object a line'
complete -c multidrop -n "__fish_multidrop_using_subcommand init" -l no-header -d 'Leave out CSV\'s header row, for appending to a file'
complete -c multidrop -n "__fish_multidrop_using_subcommand init" -l changes -d 'In a repeating run, print a result only when it differs from the last one printed'
complete -c multidrop -n "__fish_multidrop_using_subcommand init" -l strict -d 'Exit 7 if a result comes with a doubt: unsure, ambiguous, repeated or gap'
complete -c multidrop -n "__fish_multidrop_using_subcommand init" -l trace -d 'Explain the traffic on stderr'
complete -c multidrop -n "__fish_multidrop_using_subcommand init" -l hex -d 'Read data as bare hex: de 6f 54, de6f54 or DE:6F:54. Addresses, command codes and typed values such as i16le:215 still need 0x'
complete -c multidrop -n "__fish_multidrop_using_subcommand init" -s v -l verbose -d 'Say more on stderr; twice for still more'
complete -c multidrop -n "__fish_multidrop_using_subcommand init" -s q -l quiet -d 'Say nothing on stderr but errors, and that a fault may have doubled or lost data'
complete -c multidrop -n "__fish_multidrop_using_subcommand init" -s h -l help -d 'Print help'
complete -c multidrop -n "__fish_multidrop_using_subcommand get" -l within -d 'Wait this long for the next event, or for a reading that fails to work' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand get" -s f -l file -d 'The file of buses and readings [default: MULTIDROP_FILE, else multidrop/buses.toml under the XDG configuration folder]' -r -F
complete -c multidrop -n "__fish_multidrop_using_subcommand get" -s s -l port -d 'Use this port for a bus, in place of the file\'s; BUS may be left out where there is only one' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand get" -l format -d 'The form of results' -r -f -a "text\t''
json\t''
csv\t''"
complete -c multidrop -n "__fish_multidrop_using_subcommand get" -l capture -d 'Log the raw traffic to a file, for `multidrop decode`' -r -F
complete -c multidrop -n "__fish_multidrop_using_subcommand get" -l json -d 'Short for --format json: one object a line'
complete -c multidrop -n "__fish_multidrop_using_subcommand get" -l no-header -d 'Leave out CSV\'s header row, for appending to a file'
complete -c multidrop -n "__fish_multidrop_using_subcommand get" -l trace -d 'Explain the traffic on stderr'
complete -c multidrop -n "__fish_multidrop_using_subcommand get" -s v -l verbose -d 'Say more on stderr; twice for still more'
complete -c multidrop -n "__fish_multidrop_using_subcommand get" -s q -l quiet -d 'Say nothing on stderr but errors, and that a fault may have doubled or lost data'
complete -c multidrop -n "__fish_multidrop_using_subcommand get" -s h -l help -d 'Print help'
complete -c multidrop -n "__fish_multidrop_using_subcommand set" -l for -d 'Wait this long, and then return to the reading\'s `safe` value, or else to the value before' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand set" -l within -d 'Read the value back again for this long, until it holds; it is still sent only once' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand set" -l handover -d 'With --safe: use the readings and ports that `poll --handover` last left in this file' -r -F
complete -c multidrop -n "__fish_multidrop_using_subcommand set" -s f -l file -d 'The file of buses and readings [default: MULTIDROP_FILE, else multidrop/buses.toml under the XDG configuration folder]' -r -F
complete -c multidrop -n "__fish_multidrop_using_subcommand set" -s s -l port -d 'Use this port for a bus, in place of the file\'s; BUS may be left out where there is only one' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand set" -l wait -d 'How long to queue for the port, and to go on trying a return that fails [default: the bus\'s `wait`]' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand set" -l panel -d 'The switch panel whose lock applies [default: MULTIDROP_PANEL, else multidrop/panel.toml under the XDG configuration folder]' -r -F
complete -c multidrop -n "__fish_multidrop_using_subcommand set" -l format -d 'The form of results' -r -f -a "text\t''
json\t''
csv\t''"
complete -c multidrop -n "__fish_multidrop_using_subcommand set" -l capture -d 'Log the raw traffic to a file, for `multidrop decode`' -r -F
complete -c multidrop -n "__fish_multidrop_using_subcommand set" -l safe -d 'Set the named readings, or every one that has a `safe` value, to that value, whatever a panel\'s lock says'
complete -c multidrop -n "__fish_multidrop_using_subcommand set" -l json -d 'Short for --format json: one object a line'
complete -c multidrop -n "__fish_multidrop_using_subcommand set" -l no-header -d 'Leave out CSV\'s header row, for appending to a file'
complete -c multidrop -n "__fish_multidrop_using_subcommand set" -l trace -d 'Explain the traffic on stderr'
complete -c multidrop -n "__fish_multidrop_using_subcommand set" -s v -l verbose -d 'Say more on stderr; twice for still more'
complete -c multidrop -n "__fish_multidrop_using_subcommand set" -s q -l quiet -d 'Say nothing on stderr but errors, and that a fault may have doubled or lost data'
complete -c multidrop -n "__fish_multidrop_using_subcommand set" -s h -l help -d 'Print help'
complete -c multidrop -n "__fish_multidrop_using_subcommand test" -l within -d 'Read each value again for this long, until it passes' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand test" -l junit -d 'Also write the results here, as JUnit XML' -r -F
complete -c multidrop -n "__fish_multidrop_using_subcommand test" -s f -l file -d 'The file of buses and readings [default: MULTIDROP_FILE, else multidrop/buses.toml under the XDG configuration folder]' -r -F
complete -c multidrop -n "__fish_multidrop_using_subcommand test" -s s -l port -d 'Use this port for a bus, in place of the file\'s; BUS may be left out where there is only one' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand test" -l format -d 'The form of results' -r -f -a "text\t''
json\t''
csv\t''"
complete -c multidrop -n "__fish_multidrop_using_subcommand test" -l capture -d 'Log the raw traffic to a file, for `multidrop decode`' -r -F
complete -c multidrop -n "__fish_multidrop_using_subcommand test" -l json -d 'Short for --format json: one object a line'
complete -c multidrop -n "__fish_multidrop_using_subcommand test" -l no-header -d 'Leave out CSV\'s header row, for appending to a file'
complete -c multidrop -n "__fish_multidrop_using_subcommand test" -l trace -d 'Explain the traffic on stderr'
complete -c multidrop -n "__fish_multidrop_using_subcommand test" -s v -l verbose -d 'Say more on stderr; twice for still more'
complete -c multidrop -n "__fish_multidrop_using_subcommand test" -s q -l quiet -d 'Say nothing on stderr but errors, and that a fault may have doubled or lost data'
complete -c multidrop -n "__fish_multidrop_using_subcommand test" -s h -l help -d 'Print help'
complete -c multidrop -n "__fish_multidrop_using_subcommand watch" -s f -l file -d 'The file of buses and readings [default: MULTIDROP_FILE, else multidrop/buses.toml under the XDG configuration folder]' -r -F
complete -c multidrop -n "__fish_multidrop_using_subcommand watch" -s s -l port -d 'Use this port for a bus, in place of the file\'s; BUS may be left out where there is only one' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand watch" -s v -l verbose -d 'Say more on stderr; twice for still more'
complete -c multidrop -n "__fish_multidrop_using_subcommand watch" -s q -l quiet -d 'Say nothing on stderr but errors, and that a fault may have doubled or lost data'
complete -c multidrop -n "__fish_multidrop_using_subcommand watch" -s h -l help -d 'Print help'
complete -c multidrop -n "__fish_multidrop_using_subcommand poll" -s f -l file -d 'The file of buses and readings [default: MULTIDROP_FILE, else multidrop/buses.toml under the XDG configuration folder]' -r -F
complete -c multidrop -n "__fish_multidrop_using_subcommand poll" -s s -l port -d 'Use this port for a bus, in place of the file\'s; BUS may be left out where there is only one' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand poll" -s n -l count -d 'Stop after N samples of each reading; events are taken for N periods' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand poll" -l prometheus -d 'Keep the latest values in this file, for node_exporter\'s textfile collector' -r -F
complete -c multidrop -n "__fish_multidrop_using_subcommand poll" -l http -d 'Serve a live page with charts, JSON at /values and Prometheus metrics at /metrics. It only reads, and has no password [default ADDRESS: 127.0.0.1]' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand poll" -l on-change -d 'Run this with `sh -c` for each change of a value and each event, with MULTIDROP_BUS, MULTIDROP_NAME, MULTIDROP_VALUE and MULTIDROP_PREVIOUS set' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand poll" -l on-failure -d 'Run this likewise when a reading or its return to a safe value begins to fail, with MULTIDROP_ERROR and MULTIDROP_MESSAGE set' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand poll" -l handover -d 'Keep a copy of the readings and ports in use in this file, for `set --safe --handover`' -r -F
complete -c multidrop -n "__fish_multidrop_using_subcommand poll" -l panel -d 'The switch panel whose lock applies [default: MULTIDROP_PANEL, else multidrop/panel.toml under the XDG configuration folder]' -r -F
complete -c multidrop -n "__fish_multidrop_using_subcommand poll" -l format -d 'The form of results' -r -f -a "text\t''
json\t''
csv\t''"
complete -c multidrop -n "__fish_multidrop_using_subcommand poll" -l capture -d 'Log the raw traffic to a file, for `multidrop decode`' -r -F
complete -c multidrop -n "__fish_multidrop_using_subcommand poll" -l mqtt -d 'Publish to this broker: mqtt://HOST[:PORT][/PREFIX], or mqtts://... for TLS. Whoever may publish to it may set every writable reading [default PREFIX: multidrop/HOSTNAME]' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand poll" -l mqtt-user -d 'Log in as this user [default: MULTIDROP_MQTT_USER]' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand poll" -l mqtt-password-file -d 'A file that holds the password [default: the password is in MULTIDROP_MQTT_PASSWORD]' -r -F
complete -c multidrop -n "__fish_multidrop_using_subcommand poll" -l mqtt-ca -d 'Trust the certificates in this PEM file, in place of the system\'s' -r -F
complete -c multidrop -n "__fish_multidrop_using_subcommand poll" -l check -d 'Check the file and the options, and stop without opening any port'
complete -c multidrop -n "__fish_multidrop_using_subcommand poll" -l reload -d 'Read the file again on SIGHUP, instead of ending'
complete -c multidrop -n "__fish_multidrop_using_subcommand poll" -l changes -d 'Print a reading only when it differs from the last one printed'
complete -c multidrop -n "__fish_multidrop_using_subcommand poll" -l json -d 'Short for --format json: one object a line'
complete -c multidrop -n "__fish_multidrop_using_subcommand poll" -l no-header -d 'Leave out CSV\'s header row, for appending to a file'
complete -c multidrop -n "__fish_multidrop_using_subcommand poll" -l trace -d 'Explain the traffic on stderr'
complete -c multidrop -n "__fish_multidrop_using_subcommand poll" -l mqtt-retain -d 'Have the broker keep each value for later subscribers, who must then check its `available` topic'
complete -c multidrop -n "__fish_multidrop_using_subcommand poll" -l home-assistant -d 'Describe the readings to Home Assistant, which then shows each as an entity'
complete -c multidrop -n "__fish_multidrop_using_subcommand poll" -s v -l verbose -d 'Say more on stderr; twice for still more'
complete -c multidrop -n "__fish_multidrop_using_subcommand poll" -s q -l quiet -d 'Say nothing on stderr but errors, and that a fault may have doubled or lost data'
complete -c multidrop -n "__fish_multidrop_using_subcommand poll" -s h -l help -d 'Print help'
complete -c multidrop -n "__fish_multidrop_using_subcommand decode" -l protocol -d 'The bus\'s protocol; a capture names its own' -r -f -a "pbus\t''
isr\t''
an10250\t''
onewire\t''"
complete -c multidrop -n "__fish_multidrop_using_subcommand decode" -s d -l device -d 'An address, or a list with ranges such as 1,3,5-7' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand decode" -l crc -d 'ISR\'s CRC table: a polynomial such as 0x07, or a file of 256 values [default: a capture\'s own, or 0x31:reflected]' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand decode" -l crc-style -d 'How that table is applied [default: a capture\'s own, or chained]' -r -f -a "chained\t''
xor\t''"
complete -c multidrop -n "__fish_multidrop_using_subcommand decode" -s b -l baud -d 'Line speed [default: pbus 2400, isr 38400, an10250 9600]' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand decode" -l format -d 'The form of results' -r -f -a "text\t''
json\t''
csv\t''"
complete -c multidrop -n "__fish_multidrop_using_subcommand decode" -l channel -d 'The channel of the bus [default: the only one that carries characters]' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand decode" -l enable -d 'The channel of a transmit enable, whose lead and release are then measured' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand decode" -l enable-level -d 'The level at which that enable is on [default: the one that it has less while the bus is quiet]' -r -f -a "high\t''
low\t''"
complete -c multidrop -n "__fish_multidrop_using_subcommand decode" -l summary -d 'Print a line for each device and command, in place of the frames'
complete -c multidrop -n "__fish_multidrop_using_subcommand decode" -l check -d 'Exit with status 4 if a frame is damaged or breaks a rule of timing'
complete -c multidrop -n "__fish_multidrop_using_subcommand decode" -l json -d 'Short for --format json: one object a line'
complete -c multidrop -n "__fish_multidrop_using_subcommand decode" -l no-header -d 'Leave out CSV\'s header row, for appending to a file'
complete -c multidrop -n "__fish_multidrop_using_subcommand decode" -s v -l verbose -d 'Say more on stderr; twice for still more'
complete -c multidrop -n "__fish_multidrop_using_subcommand decode" -s q -l quiet -d 'Say nothing on stderr but errors, and that a fault may have doubled or lost data'
complete -c multidrop -n "__fish_multidrop_using_subcommand decode" -s h -l help -d 'Print help'
complete -c multidrop -n "__fish_multidrop_using_subcommand loopback" -s s -l port -d 'A serial port, tcp://HOST:PORT or rfc2217://HOST:PORT for a serial server, `w1` or `w1:N` for Linux\'s own 1-Wire bus, `sim` for a built-in bus, or `sim:FILE` for a scenario' -r -F
complete -c multidrop -n "__fish_multidrop_using_subcommand loopback" -l peer -d 'A second adapter, wired to the first, on which to play the devices' -r -F
complete -c multidrop -n "__fish_multidrop_using_subcommand loopback" -l junit -d 'Also write the results here, as JUnit XML' -r -F
complete -c multidrop -n "__fish_multidrop_using_subcommand loopback" -l timeout -d 'The timeout that the adapter must fit; by default, that of the other commands' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand loopback" -l ninth-bit -d 'How the ninth bit is carried' -r -f -a "auto\t''
stick\t''
parity\t''
escaped\t''"
complete -c multidrop -n "__fish_multidrop_using_subcommand loopback" -l direction -d 'What switches the transmitter; auto is kernel RS-485 mode if that is on, else RTS, else none. For a GPIO, give gpio:CHIP:LINE or gpio-inverted:CHIP:LINE' -r -f -a "auto\t''
rts\t''
rts-inverted\t''
kernel\t''
none\t''"
complete -c multidrop -n "__fish_multidrop_using_subcommand loopback" -l echo -d 'Whether the port hears its own bytes' -r -f -a "auto\t''
on\t''
off\t''"
complete -c multidrop -n "__fish_multidrop_using_subcommand loopback" -l rts-lead -d 'Extra time with the transmitter on, before a frame' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand loopback" -l rts-hold -d 'Extra time with the transmitter on, after a frame' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand loopback" -l wait -d 'How long to queue for a port that is in use' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand loopback" -l format -d 'The form of results' -r -f -a "text\t''
json\t''
csv\t''"
complete -c multidrop -n "__fish_multidrop_using_subcommand loopback" -l json -d 'Short for --format json: one object a line'
complete -c multidrop -n "__fish_multidrop_using_subcommand loopback" -l no-header -d 'Leave out CSV\'s header row, for appending to a file'
complete -c multidrop -n "__fish_multidrop_using_subcommand loopback" -s v -l verbose -d 'Say more on stderr; twice for still more'
complete -c multidrop -n "__fish_multidrop_using_subcommand loopback" -s q -l quiet -d 'Say nothing on stderr but errors, and that a fault may have doubled or lost data'
complete -c multidrop -n "__fish_multidrop_using_subcommand loopback" -s h -l help -d 'Print help'
complete -c multidrop -n "__fish_multidrop_using_subcommand ports" -l format -d 'The form of results' -r -f -a "text\t''
json\t''
csv\t''"
complete -c multidrop -n "__fish_multidrop_using_subcommand ports" -l json -d 'Short for --format json: one object a line'
complete -c multidrop -n "__fish_multidrop_using_subcommand ports" -l no-header -d 'Leave out CSV\'s header row, for appending to a file'
complete -c multidrop -n "__fish_multidrop_using_subcommand ports" -s v -l verbose -d 'Say more on stderr; twice for still more'
complete -c multidrop -n "__fish_multidrop_using_subcommand ports" -s q -l quiet -d 'Say nothing on stderr but errors, and that a fault may have doubled or lost data'
complete -c multidrop -n "__fish_multidrop_using_subcommand ports" -s h -l help -d 'Print help'
complete -c multidrop -n "__fish_multidrop_using_subcommand completions" -l program -d 'The program to complete' -r -f -a "multidrop\t''
pbus\t''"
complete -c multidrop -n "__fish_multidrop_using_subcommand completions" -s v -l verbose -d 'Say more on stderr; twice for still more'
complete -c multidrop -n "__fish_multidrop_using_subcommand completions" -s q -l quiet -d 'Say nothing on stderr but errors, and that a fault may have doubled or lost data'
complete -c multidrop -n "__fish_multidrop_using_subcommand completions" -s h -l help -d 'Print help'
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and not __fish_seen_subcommand_from version ping noop last stats reset-stats porta trisa scan monitor diagnose check" -s c -l command -d 'Send this command and print the reply\'s code and data: a number such as 94 or 0x5e, or cver, cping, cnoop, clast, cstat, cres, porta or trisa' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and not __fish_seen_subcommand_from version ping noop last stats reset-stats porta trisa scan monitor diagnose check" -s d -l device -d 'An address, or a list with ranges such as 1,3,5-7' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and not __fish_seen_subcommand_from version ping noop last stats reset-stats porta trisa scan monitor diagnose check" -s s -l port -d 'A serial port, tcp://HOST:PORT or rfc2217://HOST:PORT for a serial server, `w1` or `w1:N` for Linux\'s own 1-Wire bus, `sim` for a built-in bus, or `sim:FILE` for a scenario' -r -F
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and not __fish_seen_subcommand_from version ping noop last stats reset-stats porta trisa scan monitor diagnose check" -s b -l baud -d 'Line speed [default: pbus 2400, isr 38400, an10250 9600]' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and not __fish_seen_subcommand_from version ping noop last stats reset-stats porta trisa scan monitor diagnose check" -l echo -d 'Whether the port hears its own bytes' -r -f -a "auto\t''
on\t''
off\t''"
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and not __fish_seen_subcommand_from version ping noop last stats reset-stats porta trisa scan monitor diagnose check" -l rts-lead -d 'Extra time with the transmitter on, before a frame' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and not __fish_seen_subcommand_from version ping noop last stats reset-stats porta trisa scan monitor diagnose check" -l rts-hold -d 'Extra time with the transmitter on, after a frame' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and not __fish_seen_subcommand_from version ping noop last stats reset-stats porta trisa scan monitor diagnose check" -l wait -d 'How long to queue for a port that is in use' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and not __fish_seen_subcommand_from version ping noop last stats reset-stats porta trisa scan monitor diagnose check" -l timeout -d 'How late an answer may be, beyond its time on the wire [default: the protocol\'s allowance, plus room for a UART\'s FIFO and a 16 ms USB bridge]' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and not __fish_seen_subcommand_from version ping noop last stats reset-stats porta trisa scan monitor diagnose check" -l retries -d 'Further attempts after a fault; each protocol\'s --help says what may be repeated' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and not __fish_seen_subcommand_from version ping noop last stats reset-stats porta trisa scan monitor diagnose check" -l every -d 'Repeat on a fixed schedule, such as 500ms or 2s; 0 is back to back' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and not __fish_seen_subcommand_from version ping noop last stats reset-stats porta trisa scan monitor diagnose check" -s n -l count -d 'Stop after N rounds, or N frames; alone, it repeats back to back' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and not __fish_seen_subcommand_from version ping noop last stats reset-stats porta trisa scan monitor diagnose check" -l format -d 'The form of results' -r -f -a "text\t''
json\t''
csv\t''"
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and not __fish_seen_subcommand_from version ping noop last stats reset-stats porta trisa scan monitor diagnose check" -l capture -d 'Log the raw traffic to a file, for `multidrop decode`' -r -F
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and not __fish_seen_subcommand_from version ping noop last stats reset-stats porta trisa scan monitor diagnose check" -l direction -d 'What switches the transmitter; auto is kernel RS-485 mode if that is on, else RTS, else none. For a GPIO, give gpio:CHIP:LINE or gpio-inverted:CHIP:LINE' -r -f -a "auto\t''
rts\t''
rts-inverted\t''
kernel\t''
none\t''"
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and not __fish_seen_subcommand_from version ping noop last stats reset-stats porta trisa scan monitor diagnose check" -l as -d 'Print the data as one value of this type; le has the low byte first, be the high. On PBUS, none only checks the reply\'s code' -r -f -a "u8\t''
i8\t''
u16le\t''
u16be\t''
i16le\t''
i16be\t''
u32le\t''
u32be\t''
i32le\t''
i32be\t''
f32le\t''
f32be\t''
text\t''
none\t''"
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and not __fish_seen_subcommand_from version ping noop last stats reset-stats porta trisa scan monitor diagnose check" -l at -d 'Where in the data the value starts [default: 0]' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and not __fish_seen_subcommand_from version ping noop last stats reset-stats porta trisa scan monitor diagnose check" -l bit -d 'Print one bit of the value, as 0 or 1' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and not __fish_seen_subcommand_from version ping noop last stats reset-stats porta trisa scan monitor diagnose check" -l scale -d 'Multiply the value by this, such as 0.1 or 1/800' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and not __fish_seen_subcommand_from version ping noop last stats reset-stats porta trisa scan monitor diagnose check" -l offset -d 'Then add this' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and not __fish_seen_subcommand_from version ping noop last stats reset-stats porta trisa scan monitor diagnose check" -l code -d 'The reply code that the value comes with [default: 0x60]' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and not __fish_seen_subcommand_from version ping noop last stats reset-stats porta trisa scan monitor diagnose check" -l json -d 'Short for --format json: one object a line'
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and not __fish_seen_subcommand_from version ping noop last stats reset-stats porta trisa scan monitor diagnose check" -l no-header -d 'Leave out CSV\'s header row, for appending to a file'
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and not __fish_seen_subcommand_from version ping noop last stats reset-stats porta trisa scan monitor diagnose check" -l changes -d 'In a repeating run, print a result only when it differs from the last one printed'
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and not __fish_seen_subcommand_from version ping noop last stats reset-stats porta trisa scan monitor diagnose check" -l strict -d 'Exit 7 if a result comes with a doubt: unsure, ambiguous, repeated or gap'
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and not __fish_seen_subcommand_from version ping noop last stats reset-stats porta trisa scan monitor diagnose check" -l trace -d 'Explain the traffic on stderr'
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and not __fish_seen_subcommand_from version ping noop last stats reset-stats porta trisa scan monitor diagnose check" -l hex -d 'Read data as bare hex: de 6f 54, de6f54 or DE:6F:54. Addresses, command codes and typed values such as i16le:215 still need 0x'
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and not __fish_seen_subcommand_from version ping noop last stats reset-stats porta trisa scan monitor diagnose check" -s v -l verbose -d 'Say more on stderr; twice for still more'
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and not __fish_seen_subcommand_from version ping noop last stats reset-stats porta trisa scan monitor diagnose check" -s q -l quiet -d 'Say nothing on stderr but errors, and that a fault may have doubled or lost data'
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and not __fish_seen_subcommand_from version ping noop last stats reset-stats porta trisa scan monitor diagnose check" -s h -l help -d 'Print help'
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and not __fish_seen_subcommand_from version ping noop last stats reset-stats porta trisa scan monitor diagnose check" -s V -l version -d 'Print version'
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and not __fish_seen_subcommand_from version ping noop last stats reset-stats porta trisa scan monitor diagnose check" -f -a "version" -d 'Read a node\'s version'
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and not __fish_seen_subcommand_from version ping noop last stats reset-stats porta trisa scan monitor diagnose check" -f -a "ping" -d 'Check that a node is there, and that it echoes data'
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and not __fish_seen_subcommand_from version ping noop last stats reset-stats porta trisa scan monitor diagnose check" -f -a "noop" -d 'Have a node do nothing but answer'
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and not __fish_seen_subcommand_from version ping noop last stats reset-stats porta trisa scan monitor diagnose check" -f -a "last" -d 'Read a node\'s last reply again'
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and not __fish_seen_subcommand_from version ping noop last stats reset-stats porta trisa scan monitor diagnose check" -f -a "stats" -d 'Read a node\'s counters'
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and not __fish_seen_subcommand_from version ping noop last stats reset-stats porta trisa scan monitor diagnose check" -f -a "reset-stats" -d 'Set a node\'s counters to zero'
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and not __fish_seen_subcommand_from version ping noop last stats reset-stats porta trisa scan monitor diagnose check" -f -a "porta" -d 'Read or set the pins of port A'
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and not __fish_seen_subcommand_from version ping noop last stats reset-stats porta trisa scan monitor diagnose check" -f -a "trisa" -d 'Read or set the directions of port A; a 1 is an input'
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and not __fish_seen_subcommand_from version ping noop last stats reset-stats porta trisa scan monitor diagnose check" -f -a "scan" -d 'List the nodes on the bus'
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and not __fish_seen_subcommand_from version ping noop last stats reset-stats porta trisa scan monitor diagnose check" -f -a "monitor" -d 'Explain the traffic on the bus, without ever sending'
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and not __fish_seen_subcommand_from version ping noop last stats reset-stats porta trisa scan monitor diagnose check" -f -a "diagnose" -d 'Find out why the bus does not answer, and print the options that work'
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and not __fish_seen_subcommand_from version ping noop last stats reset-stats porta trisa scan monitor diagnose check" -f -a "check" -d 'Try each rule of the protocol on a node; this resets its counters, and runs no application command'
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from version" -s d -l device -d 'An address, or a list with ranges such as 1,3,5-7' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from version" -s s -l port -d 'A serial port, tcp://HOST:PORT or rfc2217://HOST:PORT for a serial server, `w1` or `w1:N` for Linux\'s own 1-Wire bus, `sim` for a built-in bus, or `sim:FILE` for a scenario' -r -F
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from version" -s b -l baud -d 'Line speed [default: pbus 2400, isr 38400, an10250 9600]' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from version" -l echo -d 'Whether the port hears its own bytes' -r -f -a "auto\t''
on\t''
off\t''"
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from version" -l rts-lead -d 'Extra time with the transmitter on, before a frame' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from version" -l rts-hold -d 'Extra time with the transmitter on, after a frame' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from version" -l wait -d 'How long to queue for a port that is in use' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from version" -l timeout -d 'How late an answer may be, beyond its time on the wire [default: the protocol\'s allowance, plus room for a UART\'s FIFO and a 16 ms USB bridge]' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from version" -l retries -d 'Further attempts after a fault; each protocol\'s --help says what may be repeated' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from version" -l every -d 'Repeat on a fixed schedule, such as 500ms or 2s; 0 is back to back' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from version" -s n -l count -d 'Stop after N rounds, or N frames; alone, it repeats back to back' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from version" -l format -d 'The form of results' -r -f -a "text\t''
json\t''
csv\t''"
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from version" -l capture -d 'Log the raw traffic to a file, for `multidrop decode`' -r -F
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from version" -l direction -d 'What switches the transmitter; auto is kernel RS-485 mode if that is on, else RTS, else none. For a GPIO, give gpio:CHIP:LINE or gpio-inverted:CHIP:LINE' -r -f -a "auto\t''
rts\t''
rts-inverted\t''
kernel\t''
none\t''"
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from version" -l as -d 'Print the data as one value of this type; le has the low byte first, be the high. On PBUS, none only checks the reply\'s code' -r -f -a "u8\t''
i8\t''
u16le\t''
u16be\t''
i16le\t''
i16be\t''
u32le\t''
u32be\t''
i32le\t''
i32be\t''
f32le\t''
f32be\t''
text\t''
none\t''"
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from version" -l at -d 'Where in the data the value starts [default: 0]' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from version" -l bit -d 'Print one bit of the value, as 0 or 1' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from version" -l scale -d 'Multiply the value by this, such as 0.1 or 1/800' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from version" -l offset -d 'Then add this' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from version" -l code -d 'The reply code that the value comes with [default: 0x60]' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from version" -l json -d 'Short for --format json: one object a line'
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from version" -l no-header -d 'Leave out CSV\'s header row, for appending to a file'
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from version" -l changes -d 'In a repeating run, print a result only when it differs from the last one printed'
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from version" -l strict -d 'Exit 7 if a result comes with a doubt: unsure, ambiguous, repeated or gap'
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from version" -l trace -d 'Explain the traffic on stderr'
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from version" -l hex -d 'Read data as bare hex: de 6f 54, de6f54 or DE:6F:54. Addresses, command codes and typed values such as i16le:215 still need 0x'
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from version" -s v -l verbose -d 'Say more on stderr; twice for still more'
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from version" -s q -l quiet -d 'Say nothing on stderr but errors, and that a fault may have doubled or lost data'
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from version" -s h -l help -d 'Print help'
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from ping" -s d -l device -d 'An address, or a list with ranges such as 1,3,5-7' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from ping" -s s -l port -d 'A serial port, tcp://HOST:PORT or rfc2217://HOST:PORT for a serial server, `w1` or `w1:N` for Linux\'s own 1-Wire bus, `sim` for a built-in bus, or `sim:FILE` for a scenario' -r -F
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from ping" -s b -l baud -d 'Line speed [default: pbus 2400, isr 38400, an10250 9600]' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from ping" -l echo -d 'Whether the port hears its own bytes' -r -f -a "auto\t''
on\t''
off\t''"
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from ping" -l rts-lead -d 'Extra time with the transmitter on, before a frame' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from ping" -l rts-hold -d 'Extra time with the transmitter on, after a frame' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from ping" -l wait -d 'How long to queue for a port that is in use' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from ping" -l timeout -d 'How late an answer may be, beyond its time on the wire [default: the protocol\'s allowance, plus room for a UART\'s FIFO and a 16 ms USB bridge]' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from ping" -l retries -d 'Further attempts after a fault; each protocol\'s --help says what may be repeated' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from ping" -l every -d 'Repeat on a fixed schedule, such as 500ms or 2s; 0 is back to back' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from ping" -s n -l count -d 'Stop after N rounds, or N frames; alone, it repeats back to back' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from ping" -l format -d 'The form of results' -r -f -a "text\t''
json\t''
csv\t''"
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from ping" -l capture -d 'Log the raw traffic to a file, for `multidrop decode`' -r -F
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from ping" -l direction -d 'What switches the transmitter; auto is kernel RS-485 mode if that is on, else RTS, else none. For a GPIO, give gpio:CHIP:LINE or gpio-inverted:CHIP:LINE' -r -f -a "auto\t''
rts\t''
rts-inverted\t''
kernel\t''
none\t''"
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from ping" -l as -d 'Print the data as one value of this type; le has the low byte first, be the high. On PBUS, none only checks the reply\'s code' -r -f -a "u8\t''
i8\t''
u16le\t''
u16be\t''
i16le\t''
i16be\t''
u32le\t''
u32be\t''
i32le\t''
i32be\t''
f32le\t''
f32be\t''
text\t''
none\t''"
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from ping" -l at -d 'Where in the data the value starts [default: 0]' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from ping" -l bit -d 'Print one bit of the value, as 0 or 1' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from ping" -l scale -d 'Multiply the value by this, such as 0.1 or 1/800' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from ping" -l offset -d 'Then add this' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from ping" -l code -d 'The reply code that the value comes with [default: 0x60]' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from ping" -l json -d 'Short for --format json: one object a line'
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from ping" -l no-header -d 'Leave out CSV\'s header row, for appending to a file'
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from ping" -l changes -d 'In a repeating run, print a result only when it differs from the last one printed'
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from ping" -l strict -d 'Exit 7 if a result comes with a doubt: unsure, ambiguous, repeated or gap'
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from ping" -l trace -d 'Explain the traffic on stderr'
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from ping" -l hex -d 'Read data as bare hex: de 6f 54, de6f54 or DE:6F:54. Addresses, command codes and typed values such as i16le:215 still need 0x'
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from ping" -s v -l verbose -d 'Say more on stderr; twice for still more'
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from ping" -s q -l quiet -d 'Say nothing on stderr but errors, and that a fault may have doubled or lost data'
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from ping" -s h -l help -d 'Print help'
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from noop" -s d -l device -d 'An address, or a list with ranges such as 1,3,5-7' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from noop" -s s -l port -d 'A serial port, tcp://HOST:PORT or rfc2217://HOST:PORT for a serial server, `w1` or `w1:N` for Linux\'s own 1-Wire bus, `sim` for a built-in bus, or `sim:FILE` for a scenario' -r -F
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from noop" -s b -l baud -d 'Line speed [default: pbus 2400, isr 38400, an10250 9600]' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from noop" -l echo -d 'Whether the port hears its own bytes' -r -f -a "auto\t''
on\t''
off\t''"
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from noop" -l rts-lead -d 'Extra time with the transmitter on, before a frame' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from noop" -l rts-hold -d 'Extra time with the transmitter on, after a frame' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from noop" -l wait -d 'How long to queue for a port that is in use' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from noop" -l timeout -d 'How late an answer may be, beyond its time on the wire [default: the protocol\'s allowance, plus room for a UART\'s FIFO and a 16 ms USB bridge]' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from noop" -l retries -d 'Further attempts after a fault; each protocol\'s --help says what may be repeated' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from noop" -l every -d 'Repeat on a fixed schedule, such as 500ms or 2s; 0 is back to back' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from noop" -s n -l count -d 'Stop after N rounds, or N frames; alone, it repeats back to back' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from noop" -l format -d 'The form of results' -r -f -a "text\t''
json\t''
csv\t''"
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from noop" -l capture -d 'Log the raw traffic to a file, for `multidrop decode`' -r -F
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from noop" -l direction -d 'What switches the transmitter; auto is kernel RS-485 mode if that is on, else RTS, else none. For a GPIO, give gpio:CHIP:LINE or gpio-inverted:CHIP:LINE' -r -f -a "auto\t''
rts\t''
rts-inverted\t''
kernel\t''
none\t''"
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from noop" -l as -d 'Print the data as one value of this type; le has the low byte first, be the high. On PBUS, none only checks the reply\'s code' -r -f -a "u8\t''
i8\t''
u16le\t''
u16be\t''
i16le\t''
i16be\t''
u32le\t''
u32be\t''
i32le\t''
i32be\t''
f32le\t''
f32be\t''
text\t''
none\t''"
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from noop" -l at -d 'Where in the data the value starts [default: 0]' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from noop" -l bit -d 'Print one bit of the value, as 0 or 1' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from noop" -l scale -d 'Multiply the value by this, such as 0.1 or 1/800' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from noop" -l offset -d 'Then add this' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from noop" -l code -d 'The reply code that the value comes with [default: 0x60]' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from noop" -l json -d 'Short for --format json: one object a line'
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from noop" -l no-header -d 'Leave out CSV\'s header row, for appending to a file'
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from noop" -l changes -d 'In a repeating run, print a result only when it differs from the last one printed'
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from noop" -l strict -d 'Exit 7 if a result comes with a doubt: unsure, ambiguous, repeated or gap'
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from noop" -l trace -d 'Explain the traffic on stderr'
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from noop" -l hex -d 'Read data as bare hex: de 6f 54, de6f54 or DE:6F:54. Addresses, command codes and typed values such as i16le:215 still need 0x'
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from noop" -s v -l verbose -d 'Say more on stderr; twice for still more'
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from noop" -s q -l quiet -d 'Say nothing on stderr but errors, and that a fault may have doubled or lost data'
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from noop" -s h -l help -d 'Print help'
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from last" -s d -l device -d 'An address, or a list with ranges such as 1,3,5-7' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from last" -s s -l port -d 'A serial port, tcp://HOST:PORT or rfc2217://HOST:PORT for a serial server, `w1` or `w1:N` for Linux\'s own 1-Wire bus, `sim` for a built-in bus, or `sim:FILE` for a scenario' -r -F
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from last" -s b -l baud -d 'Line speed [default: pbus 2400, isr 38400, an10250 9600]' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from last" -l echo -d 'Whether the port hears its own bytes' -r -f -a "auto\t''
on\t''
off\t''"
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from last" -l rts-lead -d 'Extra time with the transmitter on, before a frame' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from last" -l rts-hold -d 'Extra time with the transmitter on, after a frame' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from last" -l wait -d 'How long to queue for a port that is in use' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from last" -l timeout -d 'How late an answer may be, beyond its time on the wire [default: the protocol\'s allowance, plus room for a UART\'s FIFO and a 16 ms USB bridge]' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from last" -l retries -d 'Further attempts after a fault; each protocol\'s --help says what may be repeated' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from last" -l every -d 'Repeat on a fixed schedule, such as 500ms or 2s; 0 is back to back' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from last" -s n -l count -d 'Stop after N rounds, or N frames; alone, it repeats back to back' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from last" -l format -d 'The form of results' -r -f -a "text\t''
json\t''
csv\t''"
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from last" -l capture -d 'Log the raw traffic to a file, for `multidrop decode`' -r -F
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from last" -l direction -d 'What switches the transmitter; auto is kernel RS-485 mode if that is on, else RTS, else none. For a GPIO, give gpio:CHIP:LINE or gpio-inverted:CHIP:LINE' -r -f -a "auto\t''
rts\t''
rts-inverted\t''
kernel\t''
none\t''"
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from last" -l as -d 'Print the data as one value of this type; le has the low byte first, be the high. On PBUS, none only checks the reply\'s code' -r -f -a "u8\t''
i8\t''
u16le\t''
u16be\t''
i16le\t''
i16be\t''
u32le\t''
u32be\t''
i32le\t''
i32be\t''
f32le\t''
f32be\t''
text\t''
none\t''"
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from last" -l at -d 'Where in the data the value starts [default: 0]' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from last" -l bit -d 'Print one bit of the value, as 0 or 1' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from last" -l scale -d 'Multiply the value by this, such as 0.1 or 1/800' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from last" -l offset -d 'Then add this' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from last" -l code -d 'The reply code that the value comes with [default: 0x60]' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from last" -l json -d 'Short for --format json: one object a line'
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from last" -l no-header -d 'Leave out CSV\'s header row, for appending to a file'
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from last" -l changes -d 'In a repeating run, print a result only when it differs from the last one printed'
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from last" -l strict -d 'Exit 7 if a result comes with a doubt: unsure, ambiguous, repeated or gap'
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from last" -l trace -d 'Explain the traffic on stderr'
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from last" -l hex -d 'Read data as bare hex: de 6f 54, de6f54 or DE:6F:54. Addresses, command codes and typed values such as i16le:215 still need 0x'
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from last" -s v -l verbose -d 'Say more on stderr; twice for still more'
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from last" -s q -l quiet -d 'Say nothing on stderr but errors, and that a fault may have doubled or lost data'
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from last" -s h -l help -d 'Print help'
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from stats" -s d -l device -d 'An address, or a list with ranges such as 1,3,5-7' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from stats" -s s -l port -d 'A serial port, tcp://HOST:PORT or rfc2217://HOST:PORT for a serial server, `w1` or `w1:N` for Linux\'s own 1-Wire bus, `sim` for a built-in bus, or `sim:FILE` for a scenario' -r -F
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from stats" -s b -l baud -d 'Line speed [default: pbus 2400, isr 38400, an10250 9600]' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from stats" -l echo -d 'Whether the port hears its own bytes' -r -f -a "auto\t''
on\t''
off\t''"
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from stats" -l rts-lead -d 'Extra time with the transmitter on, before a frame' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from stats" -l rts-hold -d 'Extra time with the transmitter on, after a frame' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from stats" -l wait -d 'How long to queue for a port that is in use' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from stats" -l timeout -d 'How late an answer may be, beyond its time on the wire [default: the protocol\'s allowance, plus room for a UART\'s FIFO and a 16 ms USB bridge]' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from stats" -l retries -d 'Further attempts after a fault; each protocol\'s --help says what may be repeated' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from stats" -l every -d 'Repeat on a fixed schedule, such as 500ms or 2s; 0 is back to back' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from stats" -s n -l count -d 'Stop after N rounds, or N frames; alone, it repeats back to back' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from stats" -l format -d 'The form of results' -r -f -a "text\t''
json\t''
csv\t''"
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from stats" -l capture -d 'Log the raw traffic to a file, for `multidrop decode`' -r -F
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from stats" -l direction -d 'What switches the transmitter; auto is kernel RS-485 mode if that is on, else RTS, else none. For a GPIO, give gpio:CHIP:LINE or gpio-inverted:CHIP:LINE' -r -f -a "auto\t''
rts\t''
rts-inverted\t''
kernel\t''
none\t''"
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from stats" -l as -d 'Print the data as one value of this type; le has the low byte first, be the high. On PBUS, none only checks the reply\'s code' -r -f -a "u8\t''
i8\t''
u16le\t''
u16be\t''
i16le\t''
i16be\t''
u32le\t''
u32be\t''
i32le\t''
i32be\t''
f32le\t''
f32be\t''
text\t''
none\t''"
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from stats" -l at -d 'Where in the data the value starts [default: 0]' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from stats" -l bit -d 'Print one bit of the value, as 0 or 1' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from stats" -l scale -d 'Multiply the value by this, such as 0.1 or 1/800' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from stats" -l offset -d 'Then add this' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from stats" -l code -d 'The reply code that the value comes with [default: 0x60]' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from stats" -l json -d 'Short for --format json: one object a line'
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from stats" -l no-header -d 'Leave out CSV\'s header row, for appending to a file'
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from stats" -l changes -d 'In a repeating run, print a result only when it differs from the last one printed'
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from stats" -l strict -d 'Exit 7 if a result comes with a doubt: unsure, ambiguous, repeated or gap'
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from stats" -l trace -d 'Explain the traffic on stderr'
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from stats" -l hex -d 'Read data as bare hex: de 6f 54, de6f54 or DE:6F:54. Addresses, command codes and typed values such as i16le:215 still need 0x'
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from stats" -s v -l verbose -d 'Say more on stderr; twice for still more'
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from stats" -s q -l quiet -d 'Say nothing on stderr but errors, and that a fault may have doubled or lost data'
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from stats" -s h -l help -d 'Print help'
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from reset-stats" -s d -l device -d 'An address, or a list with ranges such as 1,3,5-7' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from reset-stats" -s s -l port -d 'A serial port, tcp://HOST:PORT or rfc2217://HOST:PORT for a serial server, `w1` or `w1:N` for Linux\'s own 1-Wire bus, `sim` for a built-in bus, or `sim:FILE` for a scenario' -r -F
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from reset-stats" -s b -l baud -d 'Line speed [default: pbus 2400, isr 38400, an10250 9600]' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from reset-stats" -l echo -d 'Whether the port hears its own bytes' -r -f -a "auto\t''
on\t''
off\t''"
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from reset-stats" -l rts-lead -d 'Extra time with the transmitter on, before a frame' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from reset-stats" -l rts-hold -d 'Extra time with the transmitter on, after a frame' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from reset-stats" -l wait -d 'How long to queue for a port that is in use' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from reset-stats" -l timeout -d 'How late an answer may be, beyond its time on the wire [default: the protocol\'s allowance, plus room for a UART\'s FIFO and a 16 ms USB bridge]' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from reset-stats" -l retries -d 'Further attempts after a fault; each protocol\'s --help says what may be repeated' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from reset-stats" -l every -d 'Repeat on a fixed schedule, such as 500ms or 2s; 0 is back to back' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from reset-stats" -s n -l count -d 'Stop after N rounds, or N frames; alone, it repeats back to back' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from reset-stats" -l format -d 'The form of results' -r -f -a "text\t''
json\t''
csv\t''"
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from reset-stats" -l capture -d 'Log the raw traffic to a file, for `multidrop decode`' -r -F
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from reset-stats" -l direction -d 'What switches the transmitter; auto is kernel RS-485 mode if that is on, else RTS, else none. For a GPIO, give gpio:CHIP:LINE or gpio-inverted:CHIP:LINE' -r -f -a "auto\t''
rts\t''
rts-inverted\t''
kernel\t''
none\t''"
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from reset-stats" -l as -d 'Print the data as one value of this type; le has the low byte first, be the high. On PBUS, none only checks the reply\'s code' -r -f -a "u8\t''
i8\t''
u16le\t''
u16be\t''
i16le\t''
i16be\t''
u32le\t''
u32be\t''
i32le\t''
i32be\t''
f32le\t''
f32be\t''
text\t''
none\t''"
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from reset-stats" -l at -d 'Where in the data the value starts [default: 0]' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from reset-stats" -l bit -d 'Print one bit of the value, as 0 or 1' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from reset-stats" -l scale -d 'Multiply the value by this, such as 0.1 or 1/800' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from reset-stats" -l offset -d 'Then add this' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from reset-stats" -l code -d 'The reply code that the value comes with [default: 0x60]' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from reset-stats" -l json -d 'Short for --format json: one object a line'
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from reset-stats" -l no-header -d 'Leave out CSV\'s header row, for appending to a file'
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from reset-stats" -l changes -d 'In a repeating run, print a result only when it differs from the last one printed'
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from reset-stats" -l strict -d 'Exit 7 if a result comes with a doubt: unsure, ambiguous, repeated or gap'
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from reset-stats" -l trace -d 'Explain the traffic on stderr'
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from reset-stats" -l hex -d 'Read data as bare hex: de 6f 54, de6f54 or DE:6F:54. Addresses, command codes and typed values such as i16le:215 still need 0x'
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from reset-stats" -s v -l verbose -d 'Say more on stderr; twice for still more'
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from reset-stats" -s q -l quiet -d 'Say nothing on stderr but errors, and that a fault may have doubled or lost data'
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from reset-stats" -s h -l help -d 'Print help'
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from porta" -l set -d 'Make these pins 1, such as 4 or 0,2-3, leave the others as they read, and print what is read back' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from porta" -l clear -d 'Make these pins 0, in the same way' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from porta" -s d -l device -d 'An address, or a list with ranges such as 1,3,5-7' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from porta" -s s -l port -d 'A serial port, tcp://HOST:PORT or rfc2217://HOST:PORT for a serial server, `w1` or `w1:N` for Linux\'s own 1-Wire bus, `sim` for a built-in bus, or `sim:FILE` for a scenario' -r -F
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from porta" -s b -l baud -d 'Line speed [default: pbus 2400, isr 38400, an10250 9600]' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from porta" -l echo -d 'Whether the port hears its own bytes' -r -f -a "auto\t''
on\t''
off\t''"
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from porta" -l rts-lead -d 'Extra time with the transmitter on, before a frame' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from porta" -l rts-hold -d 'Extra time with the transmitter on, after a frame' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from porta" -l wait -d 'How long to queue for a port that is in use' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from porta" -l timeout -d 'How late an answer may be, beyond its time on the wire [default: the protocol\'s allowance, plus room for a UART\'s FIFO and a 16 ms USB bridge]' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from porta" -l retries -d 'Further attempts after a fault; each protocol\'s --help says what may be repeated' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from porta" -l every -d 'Repeat on a fixed schedule, such as 500ms or 2s; 0 is back to back' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from porta" -s n -l count -d 'Stop after N rounds, or N frames; alone, it repeats back to back' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from porta" -l format -d 'The form of results' -r -f -a "text\t''
json\t''
csv\t''"
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from porta" -l capture -d 'Log the raw traffic to a file, for `multidrop decode`' -r -F
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from porta" -l direction -d 'What switches the transmitter; auto is kernel RS-485 mode if that is on, else RTS, else none. For a GPIO, give gpio:CHIP:LINE or gpio-inverted:CHIP:LINE' -r -f -a "auto\t''
rts\t''
rts-inverted\t''
kernel\t''
none\t''"
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from porta" -l as -d 'Print the data as one value of this type; le has the low byte first, be the high. On PBUS, none only checks the reply\'s code' -r -f -a "u8\t''
i8\t''
u16le\t''
u16be\t''
i16le\t''
i16be\t''
u32le\t''
u32be\t''
i32le\t''
i32be\t''
f32le\t''
f32be\t''
text\t''
none\t''"
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from porta" -l at -d 'Where in the data the value starts [default: 0]' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from porta" -l bit -d 'Print one bit of the value, as 0 or 1' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from porta" -l scale -d 'Multiply the value by this, such as 0.1 or 1/800' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from porta" -l offset -d 'Then add this' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from porta" -l code -d 'The reply code that the value comes with [default: 0x60]' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from porta" -l json -d 'Short for --format json: one object a line'
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from porta" -l no-header -d 'Leave out CSV\'s header row, for appending to a file'
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from porta" -l changes -d 'In a repeating run, print a result only when it differs from the last one printed'
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from porta" -l strict -d 'Exit 7 if a result comes with a doubt: unsure, ambiguous, repeated or gap'
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from porta" -l trace -d 'Explain the traffic on stderr'
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from porta" -l hex -d 'Read data as bare hex: de 6f 54, de6f54 or DE:6F:54. Addresses, command codes and typed values such as i16le:215 still need 0x'
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from porta" -s v -l verbose -d 'Say more on stderr; twice for still more'
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from porta" -s q -l quiet -d 'Say nothing on stderr but errors, and that a fault may have doubled or lost data'
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from porta" -s h -l help -d 'Print help'
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from trisa" -l set -d 'Make these pins 1, such as 4 or 0,2-3, leave the others as they read, and print what is read back' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from trisa" -l clear -d 'Make these pins 0, in the same way' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from trisa" -s d -l device -d 'An address, or a list with ranges such as 1,3,5-7' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from trisa" -s s -l port -d 'A serial port, tcp://HOST:PORT or rfc2217://HOST:PORT for a serial server, `w1` or `w1:N` for Linux\'s own 1-Wire bus, `sim` for a built-in bus, or `sim:FILE` for a scenario' -r -F
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from trisa" -s b -l baud -d 'Line speed [default: pbus 2400, isr 38400, an10250 9600]' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from trisa" -l echo -d 'Whether the port hears its own bytes' -r -f -a "auto\t''
on\t''
off\t''"
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from trisa" -l rts-lead -d 'Extra time with the transmitter on, before a frame' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from trisa" -l rts-hold -d 'Extra time with the transmitter on, after a frame' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from trisa" -l wait -d 'How long to queue for a port that is in use' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from trisa" -l timeout -d 'How late an answer may be, beyond its time on the wire [default: the protocol\'s allowance, plus room for a UART\'s FIFO and a 16 ms USB bridge]' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from trisa" -l retries -d 'Further attempts after a fault; each protocol\'s --help says what may be repeated' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from trisa" -l every -d 'Repeat on a fixed schedule, such as 500ms or 2s; 0 is back to back' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from trisa" -s n -l count -d 'Stop after N rounds, or N frames; alone, it repeats back to back' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from trisa" -l format -d 'The form of results' -r -f -a "text\t''
json\t''
csv\t''"
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from trisa" -l capture -d 'Log the raw traffic to a file, for `multidrop decode`' -r -F
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from trisa" -l direction -d 'What switches the transmitter; auto is kernel RS-485 mode if that is on, else RTS, else none. For a GPIO, give gpio:CHIP:LINE or gpio-inverted:CHIP:LINE' -r -f -a "auto\t''
rts\t''
rts-inverted\t''
kernel\t''
none\t''"
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from trisa" -l as -d 'Print the data as one value of this type; le has the low byte first, be the high. On PBUS, none only checks the reply\'s code' -r -f -a "u8\t''
i8\t''
u16le\t''
u16be\t''
i16le\t''
i16be\t''
u32le\t''
u32be\t''
i32le\t''
i32be\t''
f32le\t''
f32be\t''
text\t''
none\t''"
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from trisa" -l at -d 'Where in the data the value starts [default: 0]' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from trisa" -l bit -d 'Print one bit of the value, as 0 or 1' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from trisa" -l scale -d 'Multiply the value by this, such as 0.1 or 1/800' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from trisa" -l offset -d 'Then add this' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from trisa" -l code -d 'The reply code that the value comes with [default: 0x60]' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from trisa" -l json -d 'Short for --format json: one object a line'
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from trisa" -l no-header -d 'Leave out CSV\'s header row, for appending to a file'
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from trisa" -l changes -d 'In a repeating run, print a result only when it differs from the last one printed'
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from trisa" -l strict -d 'Exit 7 if a result comes with a doubt: unsure, ambiguous, repeated or gap'
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from trisa" -l trace -d 'Explain the traffic on stderr'
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from trisa" -l hex -d 'Read data as bare hex: de 6f 54, de6f54 or DE:6F:54. Addresses, command codes and typed values such as i16le:215 still need 0x'
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from trisa" -s v -l verbose -d 'Say more on stderr; twice for still more'
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from trisa" -s q -l quiet -d 'Say nothing on stderr but errors, and that a fault may have doubled or lost data'
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from trisa" -s h -l help -d 'Print help'
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from scan" -s d -l device -d 'An address, or a list with ranges such as 1,3,5-7' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from scan" -s s -l port -d 'A serial port, tcp://HOST:PORT or rfc2217://HOST:PORT for a serial server, `w1` or `w1:N` for Linux\'s own 1-Wire bus, `sim` for a built-in bus, or `sim:FILE` for a scenario' -r -F
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from scan" -s b -l baud -d 'Line speed [default: pbus 2400, isr 38400, an10250 9600]' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from scan" -l echo -d 'Whether the port hears its own bytes' -r -f -a "auto\t''
on\t''
off\t''"
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from scan" -l rts-lead -d 'Extra time with the transmitter on, before a frame' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from scan" -l rts-hold -d 'Extra time with the transmitter on, after a frame' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from scan" -l wait -d 'How long to queue for a port that is in use' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from scan" -l timeout -d 'How late an answer may be, beyond its time on the wire [default: the protocol\'s allowance, plus room for a UART\'s FIFO and a 16 ms USB bridge]' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from scan" -l retries -d 'Further attempts after a fault; each protocol\'s --help says what may be repeated' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from scan" -l every -d 'Repeat on a fixed schedule, such as 500ms or 2s; 0 is back to back' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from scan" -s n -l count -d 'Stop after N rounds, or N frames; alone, it repeats back to back' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from scan" -l format -d 'The form of results' -r -f -a "text\t''
json\t''
csv\t''"
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from scan" -l capture -d 'Log the raw traffic to a file, for `multidrop decode`' -r -F
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from scan" -l direction -d 'What switches the transmitter; auto is kernel RS-485 mode if that is on, else RTS, else none. For a GPIO, give gpio:CHIP:LINE or gpio-inverted:CHIP:LINE' -r -f -a "auto\t''
rts\t''
rts-inverted\t''
kernel\t''
none\t''"
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from scan" -l as -d 'Print the data as one value of this type; le has the low byte first, be the high. On PBUS, none only checks the reply\'s code' -r -f -a "u8\t''
i8\t''
u16le\t''
u16be\t''
i16le\t''
i16be\t''
u32le\t''
u32be\t''
i32le\t''
i32be\t''
f32le\t''
f32be\t''
text\t''
none\t''"
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from scan" -l at -d 'Where in the data the value starts [default: 0]' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from scan" -l bit -d 'Print one bit of the value, as 0 or 1' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from scan" -l scale -d 'Multiply the value by this, such as 0.1 or 1/800' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from scan" -l offset -d 'Then add this' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from scan" -l code -d 'The reply code that the value comes with [default: 0x60]' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from scan" -l json -d 'Short for --format json: one object a line'
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from scan" -l no-header -d 'Leave out CSV\'s header row, for appending to a file'
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from scan" -l changes -d 'In a repeating run, print a result only when it differs from the last one printed'
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from scan" -l strict -d 'Exit 7 if a result comes with a doubt: unsure, ambiguous, repeated or gap'
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from scan" -l trace -d 'Explain the traffic on stderr'
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from scan" -l hex -d 'Read data as bare hex: de 6f 54, de6f54 or DE:6F:54. Addresses, command codes and typed values such as i16le:215 still need 0x'
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from scan" -s v -l verbose -d 'Say more on stderr; twice for still more'
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from scan" -s q -l quiet -d 'Say nothing on stderr but errors, and that a fault may have doubled or lost data'
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from scan" -s h -l help -d 'Print help'
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from monitor" -s d -l device -d 'An address, or a list with ranges such as 1,3,5-7' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from monitor" -s s -l port -d 'A serial port, tcp://HOST:PORT or rfc2217://HOST:PORT for a serial server, `w1` or `w1:N` for Linux\'s own 1-Wire bus, `sim` for a built-in bus, or `sim:FILE` for a scenario' -r -F
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from monitor" -s b -l baud -d 'Line speed [default: pbus 2400, isr 38400, an10250 9600]' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from monitor" -l echo -d 'Whether the port hears its own bytes' -r -f -a "auto\t''
on\t''
off\t''"
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from monitor" -l rts-lead -d 'Extra time with the transmitter on, before a frame' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from monitor" -l rts-hold -d 'Extra time with the transmitter on, after a frame' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from monitor" -l wait -d 'How long to queue for a port that is in use' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from monitor" -l timeout -d 'How late an answer may be, beyond its time on the wire [default: the protocol\'s allowance, plus room for a UART\'s FIFO and a 16 ms USB bridge]' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from monitor" -l retries -d 'Further attempts after a fault; each protocol\'s --help says what may be repeated' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from monitor" -l every -d 'Repeat on a fixed schedule, such as 500ms or 2s; 0 is back to back' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from monitor" -s n -l count -d 'Stop after N rounds, or N frames; alone, it repeats back to back' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from monitor" -l format -d 'The form of results' -r -f -a "text\t''
json\t''
csv\t''"
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from monitor" -l capture -d 'Log the raw traffic to a file, for `multidrop decode`' -r -F
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from monitor" -l direction -d 'What switches the transmitter; auto is kernel RS-485 mode if that is on, else RTS, else none. For a GPIO, give gpio:CHIP:LINE or gpio-inverted:CHIP:LINE' -r -f -a "auto\t''
rts\t''
rts-inverted\t''
kernel\t''
none\t''"
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from monitor" -l as -d 'Print the data as one value of this type; le has the low byte first, be the high. On PBUS, none only checks the reply\'s code' -r -f -a "u8\t''
i8\t''
u16le\t''
u16be\t''
i16le\t''
i16be\t''
u32le\t''
u32be\t''
i32le\t''
i32be\t''
f32le\t''
f32be\t''
text\t''
none\t''"
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from monitor" -l at -d 'Where in the data the value starts [default: 0]' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from monitor" -l bit -d 'Print one bit of the value, as 0 or 1' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from monitor" -l scale -d 'Multiply the value by this, such as 0.1 or 1/800' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from monitor" -l offset -d 'Then add this' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from monitor" -l code -d 'The reply code that the value comes with [default: 0x60]' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from monitor" -l json -d 'Short for --format json: one object a line'
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from monitor" -l no-header -d 'Leave out CSV\'s header row, for appending to a file'
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from monitor" -l changes -d 'In a repeating run, print a result only when it differs from the last one printed'
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from monitor" -l strict -d 'Exit 7 if a result comes with a doubt: unsure, ambiguous, repeated or gap'
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from monitor" -l trace -d 'Explain the traffic on stderr'
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from monitor" -l hex -d 'Read data as bare hex: de 6f 54, de6f54 or DE:6F:54. Addresses, command codes and typed values such as i16le:215 still need 0x'
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from monitor" -s v -l verbose -d 'Say more on stderr; twice for still more'
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from monitor" -s q -l quiet -d 'Say nothing on stderr but errors, and that a fault may have doubled or lost data'
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from monitor" -s h -l help -d 'Print help'
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from diagnose" -s d -l device -d 'An address, or a list with ranges such as 1,3,5-7' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from diagnose" -s s -l port -d 'A serial port, tcp://HOST:PORT or rfc2217://HOST:PORT for a serial server, `w1` or `w1:N` for Linux\'s own 1-Wire bus, `sim` for a built-in bus, or `sim:FILE` for a scenario' -r -F
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from diagnose" -s b -l baud -d 'Line speed [default: pbus 2400, isr 38400, an10250 9600]' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from diagnose" -l echo -d 'Whether the port hears its own bytes' -r -f -a "auto\t''
on\t''
off\t''"
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from diagnose" -l rts-lead -d 'Extra time with the transmitter on, before a frame' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from diagnose" -l rts-hold -d 'Extra time with the transmitter on, after a frame' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from diagnose" -l wait -d 'How long to queue for a port that is in use' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from diagnose" -l timeout -d 'How late an answer may be, beyond its time on the wire [default: the protocol\'s allowance, plus room for a UART\'s FIFO and a 16 ms USB bridge]' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from diagnose" -l retries -d 'Further attempts after a fault; each protocol\'s --help says what may be repeated' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from diagnose" -l every -d 'Repeat on a fixed schedule, such as 500ms or 2s; 0 is back to back' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from diagnose" -s n -l count -d 'Stop after N rounds, or N frames; alone, it repeats back to back' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from diagnose" -l format -d 'The form of results' -r -f -a "text\t''
json\t''
csv\t''"
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from diagnose" -l capture -d 'Log the raw traffic to a file, for `multidrop decode`' -r -F
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from diagnose" -l direction -d 'What switches the transmitter; auto is kernel RS-485 mode if that is on, else RTS, else none. For a GPIO, give gpio:CHIP:LINE or gpio-inverted:CHIP:LINE' -r -f -a "auto\t''
rts\t''
rts-inverted\t''
kernel\t''
none\t''"
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from diagnose" -l as -d 'Print the data as one value of this type; le has the low byte first, be the high. On PBUS, none only checks the reply\'s code' -r -f -a "u8\t''
i8\t''
u16le\t''
u16be\t''
i16le\t''
i16be\t''
u32le\t''
u32be\t''
i32le\t''
i32be\t''
f32le\t''
f32be\t''
text\t''
none\t''"
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from diagnose" -l at -d 'Where in the data the value starts [default: 0]' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from diagnose" -l bit -d 'Print one bit of the value, as 0 or 1' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from diagnose" -l scale -d 'Multiply the value by this, such as 0.1 or 1/800' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from diagnose" -l offset -d 'Then add this' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from diagnose" -l code -d 'The reply code that the value comes with [default: 0x60]' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from diagnose" -l json -d 'Short for --format json: one object a line'
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from diagnose" -l no-header -d 'Leave out CSV\'s header row, for appending to a file'
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from diagnose" -l changes -d 'In a repeating run, print a result only when it differs from the last one printed'
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from diagnose" -l strict -d 'Exit 7 if a result comes with a doubt: unsure, ambiguous, repeated or gap'
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from diagnose" -l trace -d 'Explain the traffic on stderr'
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from diagnose" -l hex -d 'Read data as bare hex: de 6f 54, de6f54 or DE:6F:54. Addresses, command codes and typed values such as i16le:215 still need 0x'
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from diagnose" -s v -l verbose -d 'Say more on stderr; twice for still more'
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from diagnose" -s q -l quiet -d 'Say nothing on stderr but errors, and that a fault may have doubled or lost data'
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from diagnose" -s h -l help -d 'Print help'
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from check" -l junit -d 'Also write the results here, as JUnit XML' -r -F
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from check" -s d -l device -d 'An address, or a list with ranges such as 1,3,5-7' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from check" -s s -l port -d 'A serial port, tcp://HOST:PORT or rfc2217://HOST:PORT for a serial server, `w1` or `w1:N` for Linux\'s own 1-Wire bus, `sim` for a built-in bus, or `sim:FILE` for a scenario' -r -F
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from check" -s b -l baud -d 'Line speed [default: pbus 2400, isr 38400, an10250 9600]' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from check" -l echo -d 'Whether the port hears its own bytes' -r -f -a "auto\t''
on\t''
off\t''"
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from check" -l rts-lead -d 'Extra time with the transmitter on, before a frame' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from check" -l rts-hold -d 'Extra time with the transmitter on, after a frame' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from check" -l wait -d 'How long to queue for a port that is in use' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from check" -l timeout -d 'How late an answer may be, beyond its time on the wire [default: the protocol\'s allowance, plus room for a UART\'s FIFO and a 16 ms USB bridge]' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from check" -l retries -d 'Further attempts after a fault; each protocol\'s --help says what may be repeated' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from check" -l every -d 'Repeat on a fixed schedule, such as 500ms or 2s; 0 is back to back' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from check" -s n -l count -d 'Stop after N rounds, or N frames; alone, it repeats back to back' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from check" -l format -d 'The form of results' -r -f -a "text\t''
json\t''
csv\t''"
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from check" -l capture -d 'Log the raw traffic to a file, for `multidrop decode`' -r -F
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from check" -l direction -d 'What switches the transmitter; auto is kernel RS-485 mode if that is on, else RTS, else none. For a GPIO, give gpio:CHIP:LINE or gpio-inverted:CHIP:LINE' -r -f -a "auto\t''
rts\t''
rts-inverted\t''
kernel\t''
none\t''"
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from check" -l as -d 'Print the data as one value of this type; le has the low byte first, be the high. On PBUS, none only checks the reply\'s code' -r -f -a "u8\t''
i8\t''
u16le\t''
u16be\t''
i16le\t''
i16be\t''
u32le\t''
u32be\t''
i32le\t''
i32be\t''
f32le\t''
f32be\t''
text\t''
none\t''"
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from check" -l at -d 'Where in the data the value starts [default: 0]' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from check" -l bit -d 'Print one bit of the value, as 0 or 1' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from check" -l scale -d 'Multiply the value by this, such as 0.1 or 1/800' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from check" -l offset -d 'Then add this' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from check" -l code -d 'The reply code that the value comes with [default: 0x60]' -r
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from check" -l json -d 'Short for --format json: one object a line'
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from check" -l no-header -d 'Leave out CSV\'s header row, for appending to a file'
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from check" -l changes -d 'In a repeating run, print a result only when it differs from the last one printed'
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from check" -l strict -d 'Exit 7 if a result comes with a doubt: unsure, ambiguous, repeated or gap'
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from check" -l trace -d 'Explain the traffic on stderr'
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from check" -l hex -d 'Read data as bare hex: de 6f 54, de6f54 or DE:6F:54. Addresses, command codes and typed values such as i16le:215 still need 0x'
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from check" -s v -l verbose -d 'Say more on stderr; twice for still more'
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from check" -s q -l quiet -d 'Say nothing on stderr but errors, and that a fault may have doubled or lost data'
complete -c multidrop -n "__fish_multidrop_using_subcommand pbus; and __fish_seen_subcommand_from check" -s h -l help -d 'Print help'
