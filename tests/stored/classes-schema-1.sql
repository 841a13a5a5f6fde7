PRAGMA user_version = 1;
BEGIN TRANSACTION;
CREATE TABLE classes (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    code TEXT NOT NULL UNIQUE,
    key_hash TEXT NOT NULL,
    alphabet TEXT NOT NULL,
    started REAL NOT NULL,
    is_rehearsal INTEGER NOT NULL,
    state TEXT NOT NULL DEFAULT 'open',
    revision INTEGER NOT NULL DEFAULT 0
);
INSERT INTO "classes" VALUES(1,'34TKFT','c109cc2b9c264d44c539c3fec382e95fbaeabe071333f0df0b3790589cf4f3a5','devanagari',1.79772106083683538436e+09,0,'paused',2);
CREATE TABLE drawings (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    class_id INTEGER NOT NULL REFERENCES classes ON DELETE CASCADE,
    participant_id INTEGER NOT NULL REFERENCES participants ON DELETE CASCADE,
    label TEXT NOT NULL,
    standing TEXT NOT NULL,
    answers TEXT NOT NULL,
    strokes TEXT NOT NULL
);
INSERT INTO "drawings" VALUES(1,1,1,'०','shown','{"segments-binary":"०","segments-halftone":"०","grid":"०","shadow-chain":"०","terminals":"०","dct":"०","cnn":"०"}','[[12,0,[150,54,122,64,90,84,72,117,66,156,76,195,96,228,124,244,156,246,190,234,219,210,232,176,234,138,223,102,204,72,175,59,150,54]]]');
INSERT INTO "drawings" VALUES(2,1,1,'१','held','{"segments-binary":"५","segments-halftone":"५","grid":"४","shadow-chain":"६","terminals":"३","dct":"५","cnn":null}','[[12,0,[40,40,260,60,40,100,260,140,40,180,260,220,40,260,150,20,160,280]]]');
INSERT INTO "drawings" VALUES(3,1,1,'२','shown','{"segments-binary":"२","segments-halftone":"३","grid":"३","shadow-chain":"३","terminals":"३","dct":"३","cnn":"३"}','[[12,0,[96,48,117,36,144,27,170,32,189,45,193,66,186,87,162,102,138,111,151,112,179,117,197,131,207,152,201,173,181,193,158,204,133,207,114,204,101,195,99,185,107,175,121,176,138,187,154,204,169,227,185,250,201,274]]]');
INSERT INTO "drawings" VALUES(4,1,1,'३','dropped','{"segments-binary":"८","segments-halftone":"८","grid":"८","shadow-chain":"८","terminals":"८","dct":"८","cnn":"८"}','[[12,0,[198,36,171,65,138,102,111,136,90,168,81,197,84,222,101,244,126,258,153,260,180,252,207,234,228,216]]]');
INSERT INTO "drawings" VALUES(5,1,2,'७','shown','{"segments-binary":"७","segments-halftone":"७","grid":"७","shadow-chain":"७","terminals":"७","dct":"७","cnn":"७"}','[[12,0,[54,66,58,103,66,150,81,193,102,228,130,247,162,252,195,240,222,216,236,182,240,144,232,110,216,84,192,72,168,72,150,87,141,108,147,131,162,150,186,157,210,156,226,147,237,138]]]');
CREATE TABLE participants (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    class_id INTEGER NOT NULL REFERENCES classes ON DELETE CASCADE,
    number INTEGER NOT NULL,
    token_hash TEXT NOT NULL UNIQUE,
    is_synthetic INTEGER NOT NULL,
    is_hidden INTEGER NOT NULL DEFAULT 0,
    UNIQUE (class_id, number)
);
INSERT INTO "participants" VALUES(1,1,1,'586f132f730b850d489498db98d117e94adcf766c4dc1ac807f647d27e12b456',0,0);
INSERT INTO "participants" VALUES(2,1,2,'d120f0686b6ca44dd5c4c29a32b609eb3418f1417ac838c63d46936826a0d0cb',0,1);
CREATE INDEX drawings_of_class ON drawings (class_id);
CREATE INDEX drawings_of_participant ON drawings (participant_id)
;
DELETE FROM "sqlite_sequence";
INSERT INTO "sqlite_sequence" VALUES('classes',1);
INSERT INTO "sqlite_sequence" VALUES('participants',2);
INSERT INTO "sqlite_sequence" VALUES('drawings',5);
COMMIT;
