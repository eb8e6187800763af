//! A small table in each vendor's layout. The tables of markers are in millimetres at 100 Hz.
//! Marker A is at (1, 2, 3). Marker B is at (4, 5, 6), and then has a gap.

pub const NEXUS: &str = "\
Events
100
Subject,Context,Name,Time (s),Description
S,Left,Foot Strike,0.05,

Devices
200
,,Plate - Force,,,EMG - Voltage,
Frame,Sub Frame,Fx,Fy,Fz,1
,,N,N,N,µV
5,0,1.5,2,-700,0.25
5,1,1.5,2,-701,0.25
6,0,1.5,2,-702,0.25
6,1,1.5,2,-703,0.25

Model Outputs
100
,,KneeAngles,,,Pelvis,,,
Frame,Sub Frame,X,Y,Z,RX,RY,RZ
,,deg,deg,deg,deg,deg,deg
5,0,7.5,8,9,1,1,1
6,0,7.5,8,9,1,1,1

Trajectories
100
,,A,,,B,,,
Frame,Sub Frame,X,Y,Z,X,Y,Z
,,mm,mm,mm,mm,mm,mm
5,0,1.0,2,3,4,5,6
6,0,1.0,2,3,,,
";

pub const WORKSTATION: &str = "\
Title:,Walk
Date:,today

TRAJECTORIES
100,Hz
,A,,,B,,
Field #,X,Y,Z,X,Y,Z
1,1.0,2,3,4,5,6
2,1.0,2,3,,,
";

pub const MOTIVE: &str = "\
Format Version,1.21,Export Frame Rate,100.000000,Total Exported Frames,2,Length Units,Millimeters

,,Rigid Body,Rigid Body,Rigid Body,Marker,Marker,Marker,Marker,Marker,Marker,Rigid Body
,,Box,Box,Box,A,A,A,B,B,B,Box
,,7,7,7,1,1,1,2,2,2,7
,,Position,Position,Position,Position,Position,Position,Position,Position,Position,Error Per Marker
Frame,Time,X,Y,Z,X,Y,Z,X,Y,Z,
0,0.000000,9,9,9,1,2,3,4,5,6,0.5
1,0.010000,9,9,9,1,2,3,,,,0.5
";

pub const QTM: &str = "\
NO_OF_FRAMES,2
NO_OF_MARKERS,2
FREQUENCY,100
DATA_INCLUDED,3D
MARKER_NAMES,A,B
1.0,2.0,3.0,4.0,5.0,6.0
1.0,2.0,3.0,0.0,0.0,0.0
";

pub const QTM_HEADED: &str = "\
NO_OF_FRAMES,2
FREQUENCY,100
DATA_INCLUDED,3D
MARKER_NAMES,A,B
TRAJECTORY_TYPES,Measured,Mixed
Frame,Time,A X,A Y,A Z,A Type,B X,B Y,B Z,B Type
1,0.00000,1.0,2.0,3.0,Measured,4.0,5.0,6.0,Measured
2,0.01000,1.0,2.0,3.0,Measured,NULL,NULL,NULL,
";

pub const CORTEX: &str = "\
[Force Data]
NumberOfForcePlates=1
SampleRate=1000.000000
NumberOfSamples=2
#Sample,FX1,FY1,FZ1,X1,Y1,Z1,MZ1
1,1.5,2,700,10,20,0,5
2,1.5,2,701,10,20,0,5
";

pub const XSENS: &str = "\
// Update Rate: 60.0Hz
PacketCounter,Acc_X,Acc_Y,Acc_Z
65535,0.5,0.25,9.5
1,0.5,0.25,9.5
";

pub const ALL: [&str; 7] = [NEXUS, WORKSTATION, MOTIVE, QTM, QTM_HEADED, CORTEX, XSENS];
