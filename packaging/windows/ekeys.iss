; The Windows installer, for Inno Setup 6.3 or later. packaging/build.py compiles it and defines Version and OldestWindows.

[Setup]
AppId=E-Keys
AppName=E-Keys
AppVersion={#Version}
SourceDir=..\..
OutputDir=dist
OutputBaseFilename=E-Keys-{#Version}-windows-setup
SetupIconFile=build\ekeys\ekeys.ico
InfoBeforeFile=build\ekeys\licences\README.txt
DefaultDirName={autopf}\E-Keys
DisableProgramGroupPage=yes
UninstallDisplayIcon={app}\E-Keys.exe
; For this user alone unless they choose otherwise, so that no administrator is needed.
PrivilegesRequired=lowest
PrivilegesRequiredOverridesAllowed=dialog
ArchitecturesAllowed=x64compatible
ArchitecturesInstallIn64BitMode=x64compatible
MinVersion={#OldestWindows}
ChangesAssociations=yes
SolidCompression=yes
WizardStyle=modern

[Tasks]
Name: "desktopicon"; Description: "{cm:CreateDesktopIcon}"; Flags: unchecked

[InstallDelete]
; An older version's libraries must not be loaded by this one. The user's data is elsewhere.
Type: filesandordirs; Name: "{app}\_internal"

[Files]
Source: "dist\ekeys\*"; DestDir: "{app}"; Flags: ignoreversion recursesubdirs

[Icons]
Name: "{autoprograms}\E-Keys"; Filename: "{app}\E-Keys.exe"
Name: "{autoprograms}\E-Keys command line"; Filename: "{cmd}"; Parameters: "/k set ""PATH={app};%PATH%"" && ekeys --help"; WorkingDir: "{autodocs}"
Name: "{autodesktop}\E-Keys"; Filename: "{app}\E-Keys.exe"; Tasks: desktopicon

[Registry]
; Offered under "Open with", without taking .syx from another librarian.
Root: HKA; Subkey: "Software\Classes\.syx\OpenWithProgids"; ValueType: string; ValueName: "EKeys.syx"; ValueData: ""; Flags: uninsdeletevalue
Root: HKA; Subkey: "Software\Classes\EKeys.syx"; ValueType: string; ValueData: "MIDI System Exclusive file"; Flags: uninsdeletekey
Root: HKA; Subkey: "Software\Classes\EKeys.syx\DefaultIcon"; ValueType: string; ValueData: "{app}\E-Keys.exe,0"
Root: HKA; Subkey: "Software\Classes\EKeys.syx\shell\open\command"; ValueType: string; ValueData: """{app}\E-Keys.exe"" ""%1"""

[Run]
Filename: "{app}\E-Keys.exe"; Description: "{cm:LaunchProgram,E-Keys}"; Flags: nowait postinstall skipifsilent
