# `make rpm` builds this from the archive of `make dist`, which has every crate in it.
# `--define 'binary PATH'` packs a program that is built already.
# `--define 'bundled_crates FILE'` names a file of their Provides lines.
%bcond_without check

Name:           pinfeed
Version:        0.4.0
Release:        1%{?dist}
Summary:        Driver and network server for dot-matrix printers

# The first is pinfeed's own. The rest are those of its fonts, and of the crates in COPYRIGHT.
License:        (MIT OR Apache-2.0) AND OFL-1.1 AND Apache-2.0 AND BSD-2-Clause AND BSD-3-Clause AND CC0-1.0 AND ISC AND MIT AND Unicode-3.0 AND Zlib
Source0:        %{name}-%{version}.tar.gz

BuildRequires:  cargo >= 1.92
BuildRequires:  cups-devel
BuildRequires:  gcc
BuildRequires:  make
BuildRequires:  pkgconfig(cairo)
BuildRequires:  pkgconfig(sqlite3)
BuildRequires:  systemd-rpm-macros
Requires:       cups-filesystem
%{?bundled_crates:%include %{bundled_crates}}
Recommends:     cups
Recommends:     cups-filters
Recommends:     ghostscript
Recommends:     google-noto-sans-fonts
Recommends:     liberation-mono-fonts

%description
pinfeed prints text, PDF and pictures on 9-pin and 24-pin impact printers, and
on impact receipt printers. It typesets PDF for the pins, prints only the data
on stationery, and keeps continuous forms in register.

It also translates and previews other printers' streams, and can run as a
network printer with a web page and an archive.

%prep
%autosetup

%build
%{!?binary:%make_build}

%install
%make_install %{?binary:BINARY=%{binary}} PREFIX=%{_prefix} \
    CUPS_SERVERBIN=%{_cups_serverbin} CUPS_DATADIR=%{_datadir}/cups SERIAL_GROUP=dialout \
    UNITDIR=%{_unitdir} SYSUSERSDIR=%{_sysusersdir} TMPFILESDIR=%{_tmpfilesdir} \
    ZSHDIR=%{_datadir}/zsh/site-functions DOCDIR=%{_docdir}/%{name}
install -d %{buildroot}%{_localstatedir}/spool/%{name}

%check
%if %{with check}
%{buildroot}%{_bindir}/%{name} encode --model epson-fx-890 README.md > readme.prn
%{buildroot}%{_bindir}/%{name} preview -o Format=txt readme.prn | grep -q dot-matrix
%endif

%post
%systemd_post %{name}.service %{name}-forms.path
%{_bindir}/%{name} move-old-alignments || :

%preun
%systemd_preun %{name}.service %{name}-forms.path

%postun
%systemd_postun_with_restart %{name}.service

%files
%license %{_datadir}/licenses/%{name}
%doc %{_docdir}/%{name}
%{_bindir}/%{name}
%{_cups_serverbin}/backend/%{name}
%{_cups_serverbin}/filter/%{name}-filter
%{_cups_serverbin}/filter/%{name}-to-pdf
%{_datadir}/cups/mime/%{name}.convs
%{_datadir}/cups/mime/%{name}.types
%{_datadir}/ppd/%{name}
%{_datadir}/bash-completion/completions/%{name}
%{_datadir}/fish/vendor_completions.d/%{name}.fish
%{_datadir}/zsh/site-functions/_%{name}
%{_mandir}/man1/%{name}*.1*
%{_mandir}/man7/%{name}-options.7*
%{_unitdir}/%{name}.service
%{_unitdir}/%{name}-forms.path
%{_unitdir}/%{name}-forms.service
%{_sysusersdir}/%{name}.conf
%{_tmpfilesdir}/%{name}.conf
%dir %attr(0711, lp, lp) %{_localstatedir}/spool/%{name}

%changelog
* Thu Dec 31 2026 The pinfeed developers <maintainers@pinfeed.example> - 0.4.0-1
- A job that would print wrongly stops; debian/changelog has the upgrade steps

* Fri Dec 25 2026 The pinfeed developers <maintainers@pinfeed.example> - 0.3.0-1
- First package
