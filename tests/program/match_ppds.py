"""Prints the fit and the PPD that system-config-printer chooses for each device ID on standard input."""

import sys

import cups
import cupshelpers


def choice(ppds: cupshelpers.ppds.PPDs, device_id: str) -> str:
    fields = cupshelpers.parseDeviceID(device_id)
    fits = ppds.getPPDNamesFromDeviceID(fields["MFG"], fields["MDL"], fields["DES"], fields["CMD"])
    best = ppds.orderPPDNamesByPreference(list(fits), devid=fields, fit=fits)[0]
    return f"{fits[best]} {best}"


def main() -> None:
    ppds = cupshelpers.ppds.PPDs(cups.Connection().getPPDs2())
    for line in sys.stdin:
        print(choice(ppds, line.strip()))


if __name__ == "__main__":
    main()
